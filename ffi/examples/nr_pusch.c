// Sends an NR PUSCH with HARQ-ACK and receives it again. With an argument, it also saves the grid there.
//
//   cc nr_pusch.c $(pkg-config --cflags --libs ulphy) && ./a.out

#include <stdio.h>
#include <stdlib.h>
#include <ulphy.h>

enum { PRBS = 11, GRID_LEN = 14 * 12 * PRBS };

static void check(ulphy_status status) {
  if (status < 0) {
    fprintf(stderr, "ulphy: %s\n", ulphy_error_message());
    exit(EXIT_FAILURE);
  }
}

static void print(const char *name, const uint8_t *bytes, size_t len) {
  printf("%s ", name);
  for (size_t i = 0; i < len; i++) printf("%02x", bytes[i]);
  printf("\n");
}

int main(int argc, char **argv) {
  // Once: everything that allocates.
  ulphy_nr_carrier carrier = ulphy_nr_carrier_default();
  carrier.cell_id = 4;
  carrier.scs_khz = 30;
  carrier.n_prb = PRBS;
  ulphy_nr_pusch_plan *plan;
  ulphy_nr_pusch_tx *tx;
  ulphy_nr_pusch_rx *rx;
  check(ulphy_nr_pusch_plan_new(&plan));
  check(ulphy_nr_pusch_tx_new(&carrier, NULL, &tx));
  check(ulphy_nr_pusch_rx_new(&carrier, NULL, &rx));

  // In each slot: plan the grant.
  ulphy_nr_pusch_grant grant = ulphy_nr_pusch_grant_default();
  grant.slot = 8;
  grant.rnti = 39634;
  grant.n_id = 680;
  grant.prb_count = 10;
  grant.mapping = ULPHY_MAPPING_B;
  grant.symbols_start = 10;
  grant.symbols_count = 3;
  grant.mcs_table = ULPHY_NR_MCS_QAM64_LOW_SE;
  grant.mcs_index = 5;
  grant.block_bits = 40;
  grant.dmrs_type = 2;
  grant.dmrs_cdm_groups_without_data = 3;
  grant.dmrs_ports[0] = 5;
  grant.dmrs_n_id = 32504;
  grant.ack_bits = 1;
  grant.csi1_bits = 3;
  grant.csi2_bits = 5;
  grant.beta_index_ack = 8;
  grant.beta_index_csi1 = 11;
  grant.beta_index_csi2 = 17;
  grant.alpha_percent = 65;
  check(ulphy_nr_pusch_plan_set(plan, &carrier, &grant));

  // Transmit. The first bit of each field is the most significant: 1, 010 and 11010.
  const uint8_t data[] = {0x63, 0xa6, 0x6a, 0x82, 0x2f}, ack = 0x80, csi1 = 0x40, csi2 = 0xd0;
  ulphy_nr_pusch_payload payload = ulphy_nr_pusch_payload_default();
  payload.data = data;
  payload.data_len = sizeof data;
  payload.ack = &ack;
  payload.csi1 = &csi1;
  payload.csi2 = &csi2;
  payload.ack_len = payload.csi1_len = payload.csi2_len = 1;
  static float _Complex grid[GRID_LEN];
  check(ulphy_nr_pusch_transmit(tx, plan, &payload, grid, GRID_LEN));

  // Receive. HARQ-ACK need not wait for the data.
  uint8_t decoded_ack, decoded_data[sizeof data];
  ulphy_verdict verdict;
  ulphy_block_outcome outcome = ulphy_block_outcome_default();
  check(ulphy_nr_pusch_receive(rx, plan, grid, GRID_LEN, NULL));
  check(ulphy_nr_pusch_decode_control(rx, ULPHY_ACK, &decoded_ack, 1, &verdict));
  check(ulphy_nr_pusch_decode_data(rx, NULL, decoded_data, sizeof decoded_data, &outcome));
  if (verdict >= ULPHY_DETECTED) printf("ack %d\n", decoded_ack >> 7);
  if (outcome.passed) print("data", decoded_data, sizeof decoded_data);

  ulphy_nr_pusch_rx_free(rx);
  ulphy_nr_pusch_tx_free(tx);
  ulphy_nr_pusch_plan_free(plan);

  if (argc > 1) {
    FILE *file = fopen(argv[1], "wb");
    if (!file || fwrite(grid, sizeof grid, 1, file) != 1 || fclose(file) != 0) {
      perror(argv[1]);
      return EXIT_FAILURE;
    }
  }
  return EXIT_SUCCESS;
}
