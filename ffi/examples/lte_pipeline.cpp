// Sends an LTE subframe through the slot pipeline and receives its samples. With an argument, it also saves the
// received grid there.
//
//   c++ -std=c++17 lte_pipeline.cpp $(pkg-config --cflags --libs ulphy) && ./a.out

#include <ulphy.h>

#include <array>
#include <atomic>
#include <complex>
#include <cstdio>
#include <fstream>
#include <memory>
#include <stdexcept>
#include <thread>
#include <vector>

namespace {

ulphy_status check(ulphy_status status) {
  if (status < 0) throw std::runtime_error(ulphy_error_message());
  return status;
}

template <class T>
using Owned = std::unique_ptr<T, void (*)(T *)>;

// Calls a constructor, whose last argument is the new handle.
template <class T, class Make, class... Args>
Owned<T> make(Make construct, void (*free)(T *), Args... args) {
  T *handle;
  check(construct(args..., &handle));
  return {handle, free};
}

}  // namespace

int main(int argc, char **argv) try {
  auto cell = ulphy_lte_cell_default();
  cell.id = 148;
  cell.n_prb = 6;

  // A real radio would set the clock from the timestamps of what it receives.
  std::atomic<uint64_t> clock{0};
  auto now = [](void *context) { return static_cast<std::atomic<uint64_t> *>(context)->load(); };
  ulphy_pipeline ends;
  check(ulphy_lte_pipeline_new(&cell, nullptr, nullptr, now, &clock, &ends));
  Owned<ulphy_submitter> submitter{ends.submitter, ulphy_submitter_free};
  Owned<ulphy_worker> worker{ends.worker, ulphy_worker_free};
  Owned<ulphy_radio> radio{ends.radio, ulphy_radio_free};
  uint32_t refusals;
  check(ulphy_worker_spawn(worker.get(), nullptr, &refusals));

  // The stack's end.
  auto grant = ulphy_lte_pusch_grant_default();
  grant.subframe = 5;
  grant.rnti = 32327;
  grant.prb_start = 5;
  grant.prb_count = 1;
  grant.mcs_index = 2;
  grant.dmrs_cyclic_shift = 5;
  grant.dmrs_dci_cyclic_shift = 1;
  grant.dmrs_delta_ss = 16;
  auto plan = make(ulphy_lte_pusch_plan_new, ulphy_lte_pusch_plan_free);
  check(ulphy_lte_pusch_plan_set(plan.get(), &cell, &grant));

  const std::array<uint8_t, 4> data{0xb0, 0xc1, 0x49, 0x26};
  auto payload = ulphy_lte_pusch_payload_default();
  payload.data = data.data();
  payload.data_len = data.size();
  const ulphy_slot_time time{0, grant.subframe, 9600};
  check(ulphy_submitter_begin(submitter.get()));
  check(ulphy_submitter_add_lte_pusch(submitter.get(), &grant, &payload));
  check(ulphy_submitter_submit(submitter.get(), &time));

  // The radio's end.
  auto offer = ulphy_offer_default();
  while (check(ulphy_radio_poll(radio.get(), &offer)) == ULPHY_NOTHING) {
    ulphy_slot_time refused;
    if (check(ulphy_submitter_next_refusal(submitter.get(), &refused)) == ULPHY_OK) {
      throw std::runtime_error(ulphy_error_message());
    }
    std::this_thread::yield();
  }
  auto burst = ulphy_burst_default();
  check(ulphy_radio_take(radio.get(), ULPHY_ACCESS_CLEAR, 0, &burst));

  // The eNB.
  auto demodulator = make(ulphy_lte_demodulator_new, ulphy_demodulator_free, &cell, nullptr, nullptr);
  auto rx = make(ulphy_lte_pusch_rx_new, ulphy_lte_pusch_rx_free, &cell, nullptr);
  std::vector<std::complex<float>> grid(14 * 12 * cell.n_prb);
  std::array<uint8_t, 4> decoded;
  auto outcome = ulphy_block_outcome_default();
  check(ulphy_demodulate_cf32(demodulator.get(), time.slot, burst.cf32[0], burst.len, grid.data(), grid.size()));
  check(ulphy_lte_pusch_receive(rx.get(), plan.get(), grid.data(), grid.size(), nullptr));
  check(ulphy_lte_pusch_decode_data(rx.get(), 0, nullptr, decoded.data(), decoded.size(), &outcome));
  if (outcome.passed) std::printf("data %02x%02x%02x%02x\n", decoded[0], decoded[1], decoded[2], decoded[3]);

  if (argc > 1) {
    std::ofstream file(argv[1], std::ios::binary);
    file.write(reinterpret_cast<const char *>(grid.data()), static_cast<std::streamsize>(grid.size() * sizeof grid[0]));
    if (!file.flush()) throw std::runtime_error("the grid could not be saved");
  }
} catch (const std::exception &error) {
  std::fprintf(stderr, "ulphy: %s\n", error.what());
  return 1;
}
