/* ulphy: the LTE and NR uplink physical layer, for C99 and C++11 on.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 * Generated from the crate in ffi/; see docs/embedding.md for a first program.
 *
 * Steps    Build handles once (_new). In each slot, plan a grant (_plan_set) and run it (_transmit, _receive).
 *          Only _new, _free and ulphy_worker_spawn allocate, lock or make a system call.
 * Status   Calls return a ulphy_status, which is negative for a failure; ulphy_error_message() tells why.
 *          A refused call leaves the caller's buffers untouched. A failed _new sets its handle to null.
 * Structs  Start every struct that has a `size`, results too, from its _default(). A program then keeps working
 *          with later libraries. A default is 0 unless stated. A flag is 0 or 1. Enums travel as uint32_t.
 * Buffers  The caller owns them, and no pointer to them is kept. A length counts items and must be exact.
 *          A pointer may be null if its length is 0, or where that is stated; _free takes null too.
 *          An output may not overlap another buffer. Natural alignment is enough, and 64 bytes is fastest.
 * Layout   Bits are packed, most significant bit first. A grid is one NR slot or LTE subframe of the
 *          whole carrier, ordered [layer or antenna][symbol][subcarrier]. A 16-bit sample is two int16_t,
 *          I then Q, with 1.0 at 32767.
 * Threads  Any thread may use a handle, one at a time. Calls that take it as const may run at the same time.
 *          Handles share nothing, except a receiver and a HARQ buffer between _begin_data and _finish_data.
 *          The message of a failure belongs to its thread.
 * Terms    A name with `block` means the transport block, `element` a resource element (RE), and `control` UCI,
 *          unless its comment says otherwise. An LLR is one signed byte, and positive means 0.
 */

#ifndef ULPHY_H
#define ULPHY_H

#include <stddef.h>
#include <stdint.h>

/* Two floats, I then Q. To use a type of your own, define ULPHY_CF32 as it before including this file. */
#if defined(ULPHY_CF32)
typedef ULPHY_CF32 ulphy_cf32;
#elif defined(__cplusplus)
extern "C++" {
#include <complex>
}
typedef std::complex<float> ulphy_cf32;
#else
typedef float _Complex ulphy_cf32;
#endif

// The value of an optional member that is absent.
#define ULPHY_NONE UINT32_MAX

// The most plans that `ulphy_nr_pucch_detect_all` takes in one call.
#define ULPHY_NR_PUCCH_MAX_USERS 512

// Row 32A of LTE's TBS table, as a `tbs_index`.
#define ULPHY_TBS_INDEX_32A 810

// The most subframes in a downlink association set.
#define ULPHY_LTE_MAX_ASSOCIATED 9

// The `aul_start` of a transmission that starts with symbol 1.
#define ULPHY_AUL_SECOND_SYMBOL 1

// The most plans that `ulphy_lte_pucch_receive_all` takes in one call.
#define ULPHY_LTE_PUCCH_MAX_USERS 512

// What a call returns. Failures are negative, and `ulphy_error_message` says more about them.
typedef int32_t ulphy_status;
enum {
  // Done.
  ULPHY_OK = 0,
  // A queue of the pipeline has nothing for now. This is no failure.
  ULPHY_NOTHING = 1,
  // A value is not allowed, by itself or in combination with the others.
  ULPHY_ERROR_VALUE = -1,
  // A buffer has the wrong length.
  ULPHY_ERROR_LENGTH = -2,
  // A pointer is null or misaligned.
  ULPHY_ERROR_POINTER = -3,
  // An output overlaps another argument.
  ULPHY_ERROR_OVERLAP = -4,
  // A struct's `size` was not set, or comes from a header that is newer than the library.
  ULPHY_ERROR_SIZE = -5,
  // The handle is not ready for this call: a plan that is not set, say.
  ULPHY_ERROR_STATE = -6,
  // The system refused a thread.
  ULPHY_ERROR_SYSTEM = -7,
  // A fault in the library. Outputs may be half written; free the handles that the call was given.
  ULPHY_ERROR_INTERNAL = -8,
  // The slot's deadline has passed.
  ULPHY_ERROR_LATE = -9,
  // The worker has a full queue.
  ULPHY_ERROR_QUEUE_FULL = -10,
  // Listen-before-talk (LBT) found the channel busy at every starting position of the slot.
  ULPHY_ERROR_CHANNEL_BUSY = -11,
  // The pipeline has stopped for good.
  ULPHY_ERROR_STOPPED = -12,
};

// How far decoded UCI can be trusted. Use the bits if the verdict is `ULPHY_DETECTED` or greater.
typedef uint32_t ulphy_verdict;
enum {
  // The CRC failed, or nothing was received. The bits are zeros.
  ULPHY_FAILED = 0,
  // The likeliest bits of a field without a CRC, but noise could have given them. Take a HARQ-ACK as DTX.
  ULPHY_DOUBTFUL = 1,
  // The field has no CRC, but its signal is clearly above the noise.
  ULPHY_DETECTED = 2,
  // The CRC passed.
  ULPHY_VERIFIED = 3,
};

// The result of listen-before-talk (LBT).
typedef uint32_t ulphy_access;
enum {
  // The channel is free, or needs no LBT: start at `first_start`.
  ULPHY_ACCESS_CLEAR = 0,
  // Take the earliest start that is not before `clear_from`.
  ULPHY_ACCESS_CLEAR_FROM = 1,
  // The channel is busy: cancel the slot.
  ULPHY_ACCESS_BUSY = 2,
};

// A type of uplink control information (UCI).
typedef uint32_t ulphy_control;
enum {
  // HARQ-ACK on a PUSCH, or on an LTE PUCCH.
  ULPHY_ACK = 0,
  // CSI part 1 on an NR PUSCH.
  ULPHY_CSI1 = 1,
  // CSI part 2 on an NR PUSCH or PUCCH.
  ULPHY_CSI2 = 2,
  // The bits that an NR PUCCH grant's `uci_bits` counts.
  ULPHY_UCI = 3,
  // RI or CRI in LTE.
  ULPHY_RI = 4,
  // CQI and PMI in LTE; on a PUCCH, any CSI report.
  ULPHY_CQI = 5,
  // AUL-UCI, the UCI of LTE's autonomous uplink.
  ULPHY_AUL_UCI = 6,
};

// A cyclic prefix.
typedef uint32_t ulphy_cp;
enum {
  // 14 symbols in an NR slot or LTE subframe.
  ULPHY_CP_NORMAL = 0,
  // 12 symbols.
  ULPHY_CP_EXTENDED = 1,
};

// The format of a pipeline's samples.
typedef uint32_t ulphy_format;
enum {
  // Complex floats.
  ULPHY_FORMAT_CF32 = 0,
  // Pairs of `int16_t`.
  ULPHY_FORMAT_CI16 = 1,
};

// How an NR low-PAPR sequence changes over time.
typedef uint32_t ulphy_hopping;
enum {
  // It stays the same.
  ULPHY_HOPPING_NEITHER = 0,
  // The group hops (`pucch-GroupHopping` "enable").
  ULPHY_HOPPING_GROUP = 1,
  // The sequence within the group hops (`pucch-GroupHopping` "disable").
  ULPHY_HOPPING_SEQUENCE = 2,
};

// An instruction set. All of them give the same bits.
typedef uint32_t ulphy_isa;
enum {
  // The fastest that this CPU has.
  ULPHY_ISA_BEST = 0,
  // The path that runs on every CPU.
  ULPHY_ISA_PORTABLE = 1,
  // AVX2.
  ULPHY_ISA_AVX2 = 2,
  // AVX-512, as from Ice Lake and Zen 4 on.
  ULPHY_ISA_AVX512 = 3,
  // NEON.
  ULPHY_ISA_NEON = 4,
};

// The term of the formula that determined Q′, the number of coded modulation symbols of a UCI type.
typedef uint32_t ulphy_limit;
enum {
  // The payload size scaled by the beta offset: no bound was reached.
  ULPHY_LIMIT_BETA = 0,
  // All the remaining REs, on a PUSCH without UL-SCH.
  ULPHY_LIMIT_REMAINDER = 1,
  // NR: the upper bound, which is the fraction α (`scaling`) of the REs.
  ULPHY_LIMIT_ALPHA = 2,
  // NR: `proposals_payload_ratio_split`.
  ULPHY_LIMIT_PAYLOAD_RATIO = 3,
  // LTE: the formula's upper bound.
  ULPHY_LIMIT_MAXIMUM = 4,
  // LTE: the lower bound Q′_min, with two transport blocks.
  ULPHY_LIMIT_MINIMUM = 5,
  // LTE: the number of entries that the channel interleaver has for this UCI type.
  ULPHY_LIMIT_ROOM = 6,
};

// The RNTI that scrambled a DCI's CRC, and its search space.
typedef uint32_t ulphy_lte_addressing;
enum {
  // The C-RNTI, in the UE-specific search space.
  ULPHY_LTE_DCI_UE_SPECIFIC = 0,
  // The C-RNTI, in the common search space, where the 256QAM table does not apply.
  ULPHY_LTE_DCI_COMMON = 1,
  // The temporary C-RNTI, for a retransmission of Msg3.
  ULPHY_LTE_DCI_TEMPORARY_C_RNTI = 2,
};

// The aperiodic CSI that a DCI triggers, counted in serving cells or CSI processes (TS 36.213 §7.2.1, §8.6.2).
typedef uint32_t ulphy_lte_csi_request;
enum {
  // None.
  ULPHY_LTE_CSI_REQUEST_NONE = 0,
  // One, as a field of 1 bit always does. With I_MCS 29 it goes without data on up to 4 PRBs.
  ULPHY_LTE_CSI_REQUEST_ONE = 1,
  // Two to five, or any number above one with a field of 2 bits: on up to 20 PRBs.
  ULPHY_LTE_CSI_REQUEST_SEVERAL = 2,
  // More than five, or any with `advancedCodebookEnabled` or `FeCoMPCSIEnabled`: on any PRBs.
  ULPHY_LTE_CSI_REQUEST_MANY = 3,
};

// What an LTE PUSCH carries.
typedef uint32_t ulphy_lte_dci_kind;
enum {
  // A new transport block. The eNB clears the process's HARQ buffer.
  ULPHY_LTE_DCI_NEW = 0,
  // The process's transport block again.
  ULPHY_LTE_DCI_RETRANSMISSION = 1,
  // Aperiodic CSI and no transport block. The process stays as it was.
  ULPHY_LTE_DCI_CSI_ONLY = 2,
};

// How an LTE UE sends HARQ-ACK (TS 36.213 §10.1.2, §10.1.3).
typedef uint32_t ulphy_lte_feedback_mode;
enum {
  // One cell, on format 1a or 1b: TDD's HARQ-ACK bundling, and FDD, which has one subframe to answer.
  ULPHY_LTE_FEEDBACK_BUNDLING = 0,
  // One TDD cell with HARQ-ACK multiplexing, by Tables 10.1.3-2 to -4.
  ULPHY_LTE_FEEDBACK_MULTIPLEXING = 1,
  // Format 1b with channel selection: two cells, or one TDD cell by Tables 10.1.3-5 to -7.
  ULPHY_LTE_FEEDBACK_CHANNEL_SELECTION = 2,
  // Format 3, for up to five cells.
  ULPHY_LTE_FEEDBACK_FORMAT_3 = 3,
};

// `hoppingMode` of an LTE PUSCH.
typedef uint32_t ulphy_lte_hopping_mode;
enum {
  // Both slots of a subframe have the same PRBs.
  ULPHY_LTE_HOPPING_INTER_SUBFRAME = 0,
  // Each slot has its own.
  ULPHY_LTE_HOPPING_INTRA_AND_INTER_SUBFRAME = 1,
};

// An MCS table of TS 36.213.
typedef uint32_t ulphy_lte_mcs_table;
enum {
  // Table 8.6.1-1.
  ULPHY_LTE_MCS_QAM64 = 0,
  // Table 8.6.1-3.
  ULPHY_LTE_MCS_QAM256 = 1,
};

// How an LTE PDSCH was scheduled.
typedef uint32_t ulphy_lte_pdsch_scheduling;
enum {
  // By a PDCCH on the primary cell, also across carriers.
  ULPHY_LTE_PDSCH_PDCCH = 0,
  // By a PDCCH on a secondary cell, whose CCE has no PUCCH resource.
  ULPHY_LTE_PDSCH_SECONDARY_PDCCH = 1,
  // Without a PDCCH, on the primary cell (SPS).
  ULPHY_LTE_PDSCH_SEMI_PERSISTENT = 2,
};

// An LTE PUCCH format (TS 36.211 Table 5.4-1).
typedef uint32_t ulphy_lte_pucch_format;
enum {
  // A scheduling request (SR).
  ULPHY_PUCCH_FORMAT_1 = 0,
  // 1 bit of HARQ-ACK.
  ULPHY_PUCCH_FORMAT_1A = 1,
  // 2 bits of HARQ-ACK.
  ULPHY_PUCCH_FORMAT_1B = 2,
  // A CSI report, and with the extended cyclic prefix up to 2 bits of HARQ-ACK.
  ULPHY_PUCCH_FORMAT_2 = 3,
  // A CSI report and 1 bit of HARQ-ACK, with the normal cyclic prefix.
  ULPHY_PUCCH_FORMAT_2A = 4,
  // The same with 2 bits of HARQ-ACK.
  ULPHY_PUCCH_FORMAT_2B = 5,
  // Up to 22 bits of HARQ-ACK, SR and CSI.
  ULPHY_PUCCH_FORMAT_3 = 6,
};

// HARQ-ACK(j) in LTE's channel selection.
typedef uint32_t ulphy_lte_response;
enum {
  // The transport block was not decoded.
  ULPHY_LTE_RESPONSE_NACK = 0,
  // It was decoded.
  ULPHY_LTE_RESPONSE_ACK = 1,
  // No assignment was detected.
  ULPHY_LTE_RESPONSE_DTX = 2,
};

// A set of tables of TS 36.213 for channel selection. The number of responses chooses the table within it.
typedef uint32_t ulphy_lte_selection_table;
enum {
  // Two FDD cells, with 2 to 4 responses: Tables 10.1.2.2.1-3 to -5.
  ULPHY_LTE_SELECTION_FDD = 0,
  // One TDD cell with HARQ-ACK multiplexing, and 2 to 4 responses: Tables 10.1.3-2 to -4.
  ULPHY_LTE_SELECTION_TDD_MULTIPLEXING = 1,
  // TDD with 2 to 4 responses: Tables 10.1.3-5 to -7, and the equal Tables 10.1.3.2-1 to -3 of two cells.
  ULPHY_LTE_SELECTION_TDD = 2,
  // Two TDD cells with 3 or 4 responses each, the primary cell's first: Tables 10.1.3.2-5 and -6.
  ULPHY_LTE_SELECTION_TDD_TWO_CELLS = 3,
};

// A PUSCH mapping type.
typedef uint32_t ulphy_mapping;
enum {
  // From symbol 0, with the first DM-RS in symbol 2 or 3.
  ULPHY_MAPPING_A = 0,
  // From any symbol, with the first DM-RS in the PUSCH's first symbol.
  ULPHY_MAPPING_B = 1,
};

// A modulation. Its value is Q_m.
typedef uint32_t ulphy_modulation;
enum {
  // π/2-BPSK: NR with transform precoding only.
  ULPHY_PI2_BPSK = 1,
  // QPSK.
  ULPHY_QPSK = 2,
  // 16QAM.
  ULPHY_QAM16 = 4,
  // 64QAM.
  ULPHY_QAM64 = 6,
  // 256QAM.
  ULPHY_QAM256 = 8,
};

// `codebookSubset`: which antenna ports the UE can keep in phase.
typedef uint32_t ulphy_nr_codebook_subset;
enum {
  // Every matrix.
  ULPHY_NR_FULLY_AND_PARTIAL_AND_NON_COHERENT = 0,
  // Those that put a layer on one port, or on ports 0 and 2, or 1 and 3. It needs 4 ports.
  ULPHY_NR_PARTIAL_AND_NON_COHERENT = 1,
  // Those that put each layer on one port.
  ULPHY_NR_NON_COHERENT = 2,
};

// A format of uplink DCI.
typedef uint32_t ulphy_nr_dci_format;
enum {
  // Format 0_0, the fallback: one layer on one antenna port.
  ULPHY_NR_DCI_0_0 = 0,
  // Format 0_1, in a UE-specific search space.
  ULPHY_NR_DCI_0_1 = 1,
};

// What an NR PUSCH carries.
typedef uint32_t ulphy_nr_dci_kind;
enum {
  // A new transport block. The gNB clears the process's HARQ buffer.
  ULPHY_NR_DCI_NEW = 0,
  // The process's transport block again.
  ULPHY_NR_DCI_RETRANSMISSION = 1,
  // CSI and no transport block. The process stays as it was.
  ULPHY_NR_DCI_CSI_ONLY = 2,
};

// `frequencyHopping`.
typedef uint32_t ulphy_nr_frequency_hopping;
enum {
  // In the middle of each slot's PUSCH.
  ULPHY_NR_HOPPING_INTRA_SLOT = 0,
  // From one repetition's slot to the next.
  ULPHY_NR_HOPPING_INTER_SLOT = 1,
};

// An MCS table of TS 38.214.
typedef uint32_t ulphy_nr_mcs_table;
enum {
  // Table 5.1.3.1-1.
  ULPHY_NR_MCS_QAM64 = 0,
  // Table 5.1.3.1-2.
  ULPHY_NR_MCS_QAM256 = 1,
  // Table 5.1.3.1-3.
  ULPHY_NR_MCS_QAM64_LOW_SE = 2,
  // Table 6.1.4.1-1, for transform precoding.
  ULPHY_NR_MCS_PRECODED_QAM64 = 3,
  // Table 6.1.4.1-2, for transform precoding.
  ULPHY_NR_MCS_PRECODED_QAM64_LOW_SE = 4,
};

// The format of an NR preamble.
typedef uint32_t ulphy_nr_prach_format;
enum {
  // Format 0.
  ULPHY_PRACH_FORMAT_0 = 0,
  // Format 1.
  ULPHY_PRACH_FORMAT_1 = 1,
  // Format 2.
  ULPHY_PRACH_FORMAT_2 = 2,
  // Format 3.
  ULPHY_PRACH_FORMAT_3 = 3,
  // Format A1.
  ULPHY_PRACH_FORMAT_A1 = 4,
  // Format A2.
  ULPHY_PRACH_FORMAT_A2 = 5,
  // Format A3.
  ULPHY_PRACH_FORMAT_A3 = 6,
  // Format B1.
  ULPHY_PRACH_FORMAT_B1 = 7,
  // Format B2.
  ULPHY_PRACH_FORMAT_B2 = 8,
  // Format B3.
  ULPHY_PRACH_FORMAT_B3 = 9,
  // Format B4.
  ULPHY_PRACH_FORMAT_B4 = 10,
  // Format C0.
  ULPHY_PRACH_FORMAT_C0 = 11,
  // Format C2.
  ULPHY_PRACH_FORMAT_C2 = 12,
};

// Which table a PRACH configuration index refers to.
typedef uint32_t ulphy_nr_prach_table;
enum {
  // FR1 in paired spectrum, or a supplementary uplink: TS 38.211 Table 6.3.3.2-2.
  ULPHY_PRACH_FR1_PAIRED = 0,
  // FR1 in unpaired spectrum: Table 6.3.3.2-3.
  ULPHY_PRACH_FR1_UNPAIRED = 1,
  // FR2: Table 6.3.3.2-4.
  ULPHY_PRACH_FR2 = 2,
};

// `resourceAllocation`, for format 0_1. An interlaced carrier always has type 2.
typedef uint32_t ulphy_nr_resource_allocation;
enum {
  // A bitmap of resource block groups.
  ULPHY_NR_ALLOCATION_TYPE_0 = 0,
  // An RIV.
  ULPHY_NR_ALLOCATION_TYPE_1 = 1,
  // Either, as the field's MSB says.
  ULPHY_NR_ALLOCATION_DYNAMIC_SWITCH = 2,
};

// The RNTI that scrambled a DCI's CRC.
typedef uint32_t ulphy_nr_rnti;
enum {
  // The C-RNTI.
  ULPHY_NR_C_RNTI = 0,
  // The MCS-C-RNTI, which asks for the MCS table of low spectral efficiency.
  ULPHY_NR_MCS_C_RNTI = 1,
  // The SP-CSI-RNTI, which activates semi-persistent CSI: format 0_1 without UL-SCH.
  ULPHY_NR_SP_CSI_RNTI = 2,
  // The TC-RNTI, for a retransmission of Msg3: format 0_0 in a common search space.
  ULPHY_NR_TC_RNTI = 3,
};

// `repK-RV`: the RVs of a configured grant's occasions.
typedef uint32_t ulphy_nr_rv_sequence;
enum {
  // 0, 2, 3, 1.
  ULPHY_NR_RV_0231 = 0,
  // 0, 3, 0, 3.
  ULPHY_NR_RV_0303 = 1,
  // Always 0, as without `repK-RV`.
  ULPHY_NR_RV_0000 = 2,
};

// The search space in which a DCI was found.
typedef uint32_t ulphy_nr_search_space;
enum {
  // A UE-specific one.
  ULPHY_NR_SEARCH_UE_SPECIFIC = 0,
  // A common one of another CORESET than 0.
  ULPHY_NR_SEARCH_COMMON = 1,
  // A common one of CORESET 0, where the UE's own time domain table does not apply.
  ULPHY_NR_SEARCH_CORESET_0 = 2,
};

// What happens when LTE UCI has more modulation symbols than the channel interleaver has entries for it. The UE and
// the eNB must make the same choice.
typedef uint32_t ulphy_overflow;
enum {
  // Lower Q′ to the number of entries available.
  ULPHY_OVERFLOW_CAP = 0,
  // Keep the published Q′, and drop the symbols that do not fit.
  ULPHY_OVERFLOW_DROP = 1,
  // Refuse the grant.
  ULPHY_OVERFLOW_REFUSE = 2,
};

// The column of TS 38.214 Table 6.2.3.1-3 that sets the PT-RS's power.
typedef uint32_t ulphy_ptrs_boost;
enum {
  // `ptrs-Power` "00", non-coherent or not codebook based.
  ULPHY_PTRS_NON_COHERENT = 0,
  // `ptrs-Power` "00", partially coherent.
  ULPHY_PTRS_PARTIAL_COHERENT = 1,
  // `ptrs-Power` "01", or fully coherent.
  ULPHY_PTRS_FULL = 2,
};

// `rbg-Size`: the column of TS 38.214 Table 6.1.2.2.1-1.
typedef uint32_t ulphy_rbg_size;
enum {
  // 2, 4, 8 or 16 PRBs, in a bandwidth part of up to 36, 72, 144 or 275.
  ULPHY_RBG_CONFIG_1 = 0,
  // 4, 8, 16 or 16 PRBs.
  ULPHY_RBG_CONFIG_2 = 1,
  // 8, 16, 32 or 32 PRBs, for DCI format 0_3.
  ULPHY_RBG_CONFIG_3 = 2,
};

// Which cyclic shifts a cell's preambles use.
typedef uint32_t ulphy_restricted_set;
enum {
  // Every multiple of N_CS.
  ULPHY_UNRESTRICTED = 0,
  // Restricted set type A (LTE's `highSpeedFlag`).
  ULPHY_RESTRICTED_TYPE_A = 1,
  // Restricted set type B.
  ULPHY_RESTRICTED_TYPE_B = 2,
};

// How an LTE subslot was scheduled.
typedef uint32_t ulphy_scheduling;
enum {
  // By DCI.
  ULPHY_SCHEDULING_DYNAMIC = 0,
  // Semi-persistently, at an interval of more than one subslot.
  ULPHY_SCHEDULING_SEMI_PERSISTENT = 1,
  // Semi-persistently in every subslot.
  ULPHY_SCHEDULING_EVERY_SUBSLOT = 2,
};

// How many PRBs a PUCCH with a maximum code rate uses (TS 38.213 §9.2.3, §9.2.5).
typedef uint32_t ulphy_sizing;
enum {
  // The fewest that keep the code rate within the maximum: for HARQ-ACK, with or without SR and single-part CSI.
  ULPHY_SIZING_PAYLOAD = 0,
  // The same, as if CSI part 2 had `assumed_csi2_bits`: for two-part CSI with HARQ-ACK in response to a DCI.
  ULPHY_SIZING_ASSUMED_CSI2 = 1,
  // All PRBs of the resource: for CSI without HARQ-ACK in response to a DCI.
  ULPHY_SIZING_WHOLE = 2,
};

// A PUCCH, as far as it concerns the SRS.
typedef uint32_t ulphy_srs_pucch;
enum {
  // There is none.
  ULPHY_SRS_PUCCH_NONE = 0,
  // HARQ-ACK or a positive SR in format 1, 1a, 1b or 3.
  ULPHY_SRS_PUCCH_ACK_OR_SR = 1,
  // Format 2 without HARQ-ACK.
  ULPHY_SRS_PUCCH_CSI = 2,
  // Format 2 with HARQ-ACK, 2a or 2b.
  ULPHY_SRS_PUCCH_CSI_WITH_ACK = 3,
};

// Which SRS a UE sends.
typedef uint32_t ulphy_srs_trigger;
enum {
  // None.
  ULPHY_SRS_NONE = 0,
  // The periodic one, of trigger type 0.
  ULPHY_SRS_PERIODIC = 1,
  // The aperiodic one, of trigger type 1.
  ULPHY_SRS_APERIODIC = 2,
};

// The duration of an LTE PUSCH. Each value names the members of the grant that describe it further.
typedef uint32_t ulphy_timing;
enum {
  // The whole subframe.
  ULPHY_TIMING_SUBFRAME = 0,
  // One slot: the `slot_` members.
  ULPHY_TIMING_SLOT = 1,
  // Two or three symbols: the `subslot_` members.
  ULPHY_TIMING_SUBSLOT = 2,
  // The uplink part of a special subframe: the `uppts_` members.
  ULPHY_TIMING_UPPTS = 3,
  // Scheduled on an LAA cell: the `laa_` members.
  ULPHY_TIMING_LAA = 4,
  // Autonomous uplink on an LAA cell: the `aul_` members.
  ULPHY_TIMING_AUL = 5,
};

// The working memory with which one thread decodes code blocks of NR or of LTE, from any receiver.
typedef struct ulphy_decoder ulphy_decoder;

// Turns samples into a grid, in NR or LTE.
typedef struct ulphy_demodulator ulphy_demodulator;

// The HARQ soft buffer: the LLRs of one transport block of one HARQ process, in LTE or NR.
typedef struct ulphy_harq ulphy_harq;

// What one synchronous uplink HARQ process of LTE remembers between transmissions. It holds no data. In each of its
// subframes, call one of `_on_dci`, `_on_rar`, `_retransmit` and `_skip`. A failure leaves it as it was.
typedef struct ulphy_lte_dci_process ulphy_lte_dci_process;

// LTE's channel interleaver (TS 36.212 §5.2.2.8), with the layout that was set last.
//
// Each entry of its matrix has `width` bytes, 1..=16, 24 or 32: N_L · Q_m for bits, or N_L for modulation symbols.
// Each buffer holds `width` bytes for each of its entries, and `columns` holds the matrix one column after another.
typedef struct ulphy_lte_interleaver ulphy_lte_interleaver;

// A validated LTE PRACH grant, with its root and cyclic shift. Allocate one at start-up and set it for each preamble.
typedef struct ulphy_lte_prach_plan ulphy_lte_prach_plan;

// Searches a PRACH occasion for all 64 preambles of a cell.
typedef struct ulphy_lte_prach_rx ulphy_lte_prach_rx;

// Makes the preambles of any format for one cell, at the sample rate and gain of its modulator.
typedef struct ulphy_lte_prach_tx ulphy_lte_prach_tx;

// A validated LTE PUCCH grant, with its resource worked out. Allocate one at start-up and set it in each subframe.
typedef struct ulphy_lte_pucch_plan ulphy_lte_pucch_plan;

// The receiver of an LTE PUCCH in any format, with the users that it received last.
typedef struct ulphy_lte_pucch_rx ulphy_lte_pucch_rx;

// The transmitter of an LTE PUCCH. It serves any cell of the same bandwidth and cyclic prefix.
typedef struct ulphy_lte_pucch_tx ulphy_lte_pucch_tx;

// A validated LTE PUSCH grant, with every size and position computed. Allocate one at start-up and set it in each
// subframe.
typedef struct ulphy_lte_pusch_plan ulphy_lte_pusch_plan;

// The receiver of an LTE PUSCH, with the transmission that it received last.
typedef struct ulphy_lte_pusch_rx ulphy_lte_pusch_rx;

// The transmitter of an LTE PUSCH. It serves any cell of the same bandwidth and cyclic prefix.
typedef struct ulphy_lte_pusch_tx ulphy_lte_pusch_tx;

// A validated LTE SRS grant, with its symbols and PRBs in one subframe. Allocate one at start-up and set it in each
// subframe. In one that the UE does not sound, it has no symbol.
typedef struct ulphy_lte_srs_plan ulphy_lte_srs_plan;

// The receiver of an LTE SRS, for one UE at a time.
typedef struct ulphy_lte_srs_rx ulphy_lte_srs_rx;

// The transmitter of an LTE SRS. It serves any cell of the same bandwidth and cyclic prefix.
typedef struct ulphy_lte_srs_tx ulphy_lte_srs_tx;

// Turns one layer of a grid into baseband samples, in NR or LTE.
typedef struct ulphy_modulator ulphy_modulator;

// What one uplink HARQ process of NR remembers between transmissions. It holds no data. Give it the DCIs that have
// its number; an RAR and the TC-RNTI go to process 0. A failure leaves it as it was.
typedef struct ulphy_nr_dci_process ulphy_nr_dci_process;

// NR's multiplexer of data and UCI (TS 38.212 §6.2.7), with the layout that was set last.
//
// Each RE has `width` bytes: N_L · Q_m for bits, or N_L for modulation symbols. Each buffer holds `width` bytes for
// each of its REs.
typedef struct ulphy_nr_multiplexer ulphy_nr_multiplexer;

// A validated NR PRACH grant, with its root and cyclic shift. Allocate one at start-up and set it for each preamble.
typedef struct ulphy_nr_prach_plan ulphy_nr_prach_plan;

// Searches a PRACH occasion for all its 64 preambles.
typedef struct ulphy_nr_prach_rx ulphy_nr_prach_rx;

// Makes the preambles of any format, length and spacing for one carrier, at the sample rate and gain of its modulator.
typedef struct ulphy_nr_prach_tx ulphy_nr_prach_tx;

// What the slots of one repeated NR PUCCH have shown so far. It serves any format and any receiver.
typedef struct ulphy_nr_pucch_combiner ulphy_nr_pucch_combiner;

// A validated NR PUCCH grant, with every size and position computed. Allocate one at start-up and set it in each slot.
typedef struct ulphy_nr_pucch_plan ulphy_nr_pucch_plan;

// The receiver of an NR PUCCH in any format, with the transmission that it received last.
typedef struct ulphy_nr_pucch_rx ulphy_nr_pucch_rx;

// The transmitter of an NR PUCCH. It serves any carrier of the same bandwidth and cyclic prefix.
typedef struct ulphy_nr_pucch_tx ulphy_nr_pucch_tx;

// A validated NR PUSCH grant, with every size and position computed. Allocate one at start-up and set it in each slot.
typedef struct ulphy_nr_pusch_plan ulphy_nr_pusch_plan;

// The receiver of an NR PUSCH, with the transmission that it received last.
typedef struct ulphy_nr_pusch_rx ulphy_nr_pusch_rx;

// The transmitter of an NR PUSCH. It serves any carrier of the same bandwidth and cyclic prefix.
typedef struct ulphy_nr_pusch_tx ulphy_nr_pusch_tx;

// Writes and recognises the sequences of an interlaced PUCCH in format 0 or 1 (TS 38.211 §6.3.2.2).
//
// A `stretch` is part of one symbol, from the start of the interlace's first PRB to the end of its last.
typedef struct ulphy_nr_sequencer ulphy_nr_sequencer;

// A validated NR SRS grant, with its symbols and PRBs in one slot. Allocate one at start-up and set it in each
// slot. In one that the UE does not sound, it has no symbol.
typedef struct ulphy_nr_srs_plan ulphy_nr_srs_plan;

// The receiver of an NR SRS, for one UE at a time.
typedef struct ulphy_nr_srs_rx ulphy_nr_srs_rx;

// The transmitter of an NR SRS. It serves any carrier of the same width and cyclic prefix.
typedef struct ulphy_nr_srs_tx ulphy_nr_srs_tx;

// The unitary DFT of transform precoding, for NR and LTE, and its inverse.
typedef struct ulphy_precoder ulphy_precoder;

// Where the radio takes a pipeline's finished samples. No call waits.
typedef struct ulphy_radio ulphy_radio;

// Where the stack adds each slot's transmissions and submits them. No call waits.
typedef struct ulphy_submitter ulphy_submitter;

// Plans and encodes a pipeline's slots in the order of their submission. Step it from your thread, or spawn it.
typedef struct ulphy_worker ulphy_worker;

// How a handle is built. Each constructor reads the members that concern it, and takes null for the defaults.
typedef struct ulphy_options {
  // The struct's size.
  uint32_t size;
  // A `ulphy_isa`.
  uint32_t isa;
  // The most layers in a PUSCH, 1..=4, and no more than a receiver's antennas. Default 1.
  uint32_t max_layers;
  // A receiver's antennas, 1..=8. Default 1.
  uint32_t antennas;
  // The most LDPC or turbo iterations for a code block, 1..=255. Default `ULPHY_NONE`: the decoder's own limit.
  uint32_t max_iterations;
  // A PUCCH receiver's target probability of taking DTX for a transmission, between 0 and 1. Default 0.01.
  double false_alarm_rate;
} ulphy_options;

// The outcome of decoding a transport block. A failed CRC shows here, not in the status.
typedef struct ulphy_block_outcome {
  // The struct's size.
  uint32_t size;
  // Flag: every CRC passed, and the transport block was written. If not, zeros were written.
  uint32_t passed;
  // The code blocks that are still not decoded.
  uint32_t failed_code_blocks;
  // With NR's code block groups (CBGs), the groups to retransmit, in the form of the CBGTI field.
  uint32_t failed_groups;
  // The most iterations that a code block took.
  uint32_t iterations;
} ulphy_block_outcome;

// An NR uplink carrier: what stays the same from slot to slot.
typedef struct ulphy_nr_carrier {
  // The struct's size.
  uint32_t size;
  // N_ID^cell, 0..=1007.
  uint32_t cell_id;
  // The subcarrier spacing in kHz: 15, 30, 60 or 120. Required.
  uint32_t scs_khz;
  // The carrier's bandwidth in PRBs, 1..=275. Required.
  uint32_t n_prb;
  // A `ulphy_cp`; extended at 60 kHz only.
  uint32_t cp;
  // `offsetToCarrier`: the first common resource block (CRB), 0..=2199.
  uint32_t start_crb;
  // The first PRB of the active bandwidth part (BWP), counted from the carrier's first. A grant's PRBs count from
  // here.
  uint32_t bwp_start;
  // The BWP's size in PRBs. Default `ULPHY_NONE`: the rest of the carrier.
  uint32_t bwp_count;
  // Flag: `useInterlacePUCCH-PUSCH`.
  uint32_t interlaced;
} ulphy_nr_carrier;

// One NR PUSCH. The defaults give a first transmission of data alone, on one layer and 14 symbols of CP-OFDM: set
// `slot`, `rnti`, `prb_start`, `prb_count` and `mcs_index`.
typedef struct ulphy_nr_pusch_grant {
  // The struct's size.
  uint32_t size;
  // The slot's number in its frame.
  uint32_t slot;
  // n_RNTI.
  uint32_t rnti;
  // `dataScramblingIdentityPUSCH`, 0..=1023. Default `ULPHY_NONE`: the cell's identity.
  uint32_t n_id;
  // The first PRB, in the bandwidth part.
  uint32_t prb_start;
  // The number of PRBs. Required, except with allocation type 0.
  uint32_t prb_count;
  // The first PRB of the second hop. Default `ULPHY_NONE`: no hopping.
  uint32_t prb_second_hop;
  // Bit m allocates the PRBs of interlace m that lie within `prb_start` and `prb_count`. 0 allocates all PRBs there.
  uint32_t interlaces;
  // S, the first symbol.
  uint32_t symbols_start;
  // L, the number of symbols. Default 14.
  uint32_t symbols_count;
  // A `ulphy_mapping`.
  uint32_t mapping;
  // A `ulphy_nr_mcs_table`.
  uint32_t mcs_table;
  // Flag: `tp-pi2BPSK`, for the tables of transform precoding.
  uint32_t mcs_pi2_bpsk;
  // I_MCS. A retransmission, with a reserved entry or not, needs the first transmission's `code_rate_x1024` and
  // `block_bits`.
  uint32_t mcs_index;
  // A `ulphy_modulation`. Default `ULPHY_NONE`: the table's.
  uint32_t modulation;
  // The target code rate R × 1024, whole or ending in .5. 0 takes the MCS table's.
  float code_rate_x1024;
  // The number of layers, 1..=4. Default 1.
  uint32_t layers;
  // Flag: transform precoding (DFT-s-OFDM).
  uint32_t transform_precoding;
  // Flag: there is a transport block. Default 1.
  uint32_t ulsch;
  // The TBS in bits, a multiple of 8. Default `ULPHY_NONE`: by TS 38.214 §6.1.4.2.
  uint32_t block_bits;
  // `xOverhead`: 0, 6, 12 or 18.
  uint32_t overhead;
  // The redundancy version (RV), 0..=3.
  uint32_t rv;
  // TBS_LBRM, from `ulphy_nr_limited_buffer_bits`. Default `ULPHY_NONE`: the full buffer.
  uint32_t limited_buffer_bits;
  // `maxCodeBlockGroupsPerTransportBlock`: 2, 4, 6 or 8. Default `ULPHY_NONE`: no CBGs.
  uint32_t cbg_max;
  // The CBGTI field of `cbg_max` bits, whose top bit is group 0.
  uint32_t cbg_transmitted;
  // `dmrs-Type`: 1 or 2. Default 1.
  uint32_t dmrs_type;
  // `dmrs-TypeA-Position`: 2 or 3. Default 2.
  uint32_t dmrs_type_a_position;
  // `dmrs-AdditionalPosition`, 0..=3. Default 1.
  uint32_t dmrs_additional_position;
  // The DM-RS symbols at each position: 1 or 2. Default 1.
  uint32_t dmrs_length;
  // The number of DM-RS CDM groups without data, 1..=3. Default 2.
  uint32_t dmrs_cdm_groups_without_data;
  // The DM-RS port of each layer. Default 0, 1, 2, 3.
  uint32_t dmrs_ports[4];
  // N_ID^nSCID, or with transform precoding n_ID^RS. Default `ULPHY_NONE`: the cell's identity.
  uint32_t dmrs_n_id;
  // n_SCID: 0 or 1.
  uint32_t dmrs_n_scid;
  // A `ulphy_hopping`; transform precoding only.
  uint32_t dmrs_hopping;
  // Flag: there is a PT-RS. The `ptrs_` members of the other waveform must keep their defaults.
  uint32_t ptrs;
  // L_PT-RS: 1, 2, or with CP-OFDM 4. Default 1.
  uint32_t ptrs_time_density;
  // K_PT-RS: 2 or 4. Default 2.
  uint32_t ptrs_frequency_density;
  // `resourceElementOffset`, 0..=3.
  uint32_t ptrs_re_offset;
  // The layer of PT-RS port 0.
  uint32_t ptrs_layer;
  // The layer of PT-RS port 1. Default `ULPHY_NONE`: one port.
  uint32_t ptrs_second_layer;
  // A `ulphy_ptrs_boost`.
  uint32_t ptrs_boost;
  // O_ACK, 0..=1706.
  uint32_t ack_bits;
  // O_CSI-1, 0..=1706.
  uint32_t csi1_bits;
  // O_CSI-2, 0..=1706.
  uint32_t csi2_bits;
  // The beta offset index of HARQ-ACK, in TS 38.213 Table 9.3-1. Default 11.
  uint32_t beta_index_ack;
  // The beta offset index of CSI part 1, in Table 9.3-2. Default 13.
  uint32_t beta_index_csi1;
  // The beta offset index of CSI part 2, in Table 9.3-2. Default 13.
  uint32_t beta_index_csi2;
  // The beta offset index of CG-UCI, in Table 9.3-1. Default 11.
  uint32_t beta_index_cg_uci;
  // α (`scaling`) in hundredths: 50, 65, 80 or 100. Default 100.
  uint32_t alpha_percent;
  // Flag: there is CG-UCI (TS 38.212 Table 6.3.2.1.3-1).
  uint32_t cg_uci;
  // The CG-UCI's HARQ process number.
  uint32_t cg_uci_harq_process;
  // Flag: the HARQ process number has 5 bits, not 4.
  uint32_t cg_uci_wide_harq_process;
  // Flag: the CG-UCI's NDI.
  uint32_t cg_uci_new_data;
  // The CG-UCI's channel occupancy time (COT) sharing information.
  uint32_t cg_uci_cot_sharing;
  // The bits of the COT sharing information, 0..=16.
  uint32_t cg_uci_cot_sharing_bits;
  // Flag: HARQ-ACK reserves whole symbols. No `proposals_` member is standard; see docs/proposals.md.
  uint32_t proposals_whole_symbol_reservation;
  // Flag: UCI may be mapped to DM-RS symbols.
  uint32_t proposals_uci_on_dmrs_symbols;
  // Flag: the REs that α allows are divided among the UCI types in the ratio of their payloads.
  uint32_t proposals_payload_ratio_split;
  // Flag: Q′ leaves out the filler bits.
  uint32_t proposals_sizes_without_filler;
  // Flag: `proposals_betas` replaces the `beta_index_` members.
  uint32_t proposals_beta_by_rank;
  // The four beta offset indices, in the order of those members, for each of 1 to 4 layers.
  uint32_t proposals_betas[4][4];
  // The offset of the interlaces from one RB set to the next. Default `ULPHY_NONE`.
  uint32_t proposals_interlace_offset_step;
  // The number of guard bands between the RB sets, 0..=4. Default `ULPHY_NONE`: the nominal ones.
  uint32_t proposals_guards;
  // Each guard band's first PRB in the carrier.
  uint32_t proposals_guards_start[4];
  // Each guard band's size in PRBs.
  uint32_t proposals_guards_count[4];
  // The antenna ports of codebook precoding, 2 or 4; the grid has a plane for each. Default `ULPHY_NONE`: the grid
  // has a plane for each layer.
  uint32_t precoding_ports;
  // The index of the matrix in the table for these ports, layers and waveform (TS 38.211 §6.3.1.5).
  uint32_t precoding_tpmi;
  // Allocation type 0, in place of `prb_start` and `prb_count`: bit n % 32 of word n / 32 allocates PRB n of the
  // bandwidth part. All zeros: none.
  uint32_t prb_bitmap[9];
  // The same from the DCI's bitmap of resource block groups (RBGs), whose top bit is RBG 0. 0: none.
  uint32_t prb_rbg_bitmap;
  // A `ulphy_rbg_size`, for `prb_rbg_bitmap`.
  uint32_t prb_rbg_size;
  // The preamble of the MsgA that the PUSCH belongs to, 0..=63; `rnti` is then the RA-RNTI. Default `ULPHY_NONE`.
  uint32_t rapid;
  // Flag: Release 16's DM-RS for π/2-BPSK (`dmrs-UplinkTransformPrecoding`). `dmrs_n_id` is then N_ID^nSCID.
  uint32_t dmrs_low_papr_type2;
  // With transform precoding, the PT-RS groups in a symbol: 2, 4 or 8. Default 2.
  uint32_t ptrs_groups;
  // The samples of each group: 2 or 4. Default 2.
  uint32_t ptrs_samples_per_group;
  // With transform precoding, the PT-RS's `nPUSCH-Identity`, 0..=1007. Default `ULPHY_NONE`: `dmrs_n_id`, or with
  // `dmrs_low_papr_type2` the cell's identity.
  uint32_t ptrs_n_id;
} ulphy_nr_pusch_grant;

// The sizes of an NR PUSCH.
typedef struct ulphy_nr_pusch_info {
  // The struct's size.
  uint32_t size;
  // The REs of the grid that the transmitter needs: `ports` × symbols × subcarriers.
  uint32_t grid_len;
  // The number of PRBs that are transmitted.
  uint32_t prbs;
  // The TBS in bits: a multiple of 8.
  uint32_t block_bits;
  // C, the number of code blocks.
  uint32_t code_blocks;
  // The LDPC base graph, 1 or 2; 0 without a transport block.
  uint32_t base_graph;
  // Z_c, the LDPC lifting size.
  uint32_t lifting_size;
  // G, the bits of the multiplexed codeword.
  uint32_t codeword_bits;
  // The planes of the transmitter's grid: the antenna ports with precoding, or else the layers.
  uint32_t ports;
} ulphy_nr_pusch_info;

// The resources that one UCI type takes on a PUSCH.
typedef struct ulphy_share {
  // The struct's size.
  uint32_t size;
  // O, the bits without their CRC.
  uint32_t payload_bits;
  // Q′, the coded modulation symbols (REs) on each layer.
  uint32_t elements;
  // A `ulphy_limit`.
  uint32_t limit;
  // NR: G, the coded bits.
  uint32_t coded_bits;
  // LTE: Q′ as the beta offset gives it, before any bound applies.
  uint32_t wanted;
  // LTE: the modulation symbols that do not fit the interleaver, which `ULPHY_OVERFLOW_DROP` does not send.
  uint32_t surplus;
} ulphy_share;

// The bits of an NR PUSCH. Each length is the field's size in the plan, rounded up to whole bytes.
typedef struct ulphy_nr_pusch_payload {
  // The struct's size.
  uint32_t size;
  // The transport block.
  const uint8_t *data;
  // Its length in bytes.
  size_t data_len;
  // HARQ-ACK.
  const uint8_t *ack;
  // Its length in bytes.
  size_t ack_len;
  // CSI part 1.
  const uint8_t *csi1;
  // Its length in bytes.
  size_t csi1_len;
  // CSI part 2.
  const uint8_t *csi2;
  // Its length in bytes.
  size_t csi2_len;
} ulphy_nr_pusch_payload;

// The channel measurements of one transmission. Every number is finite.
typedef struct ulphy_measurements {
  // The struct's size.
  uint32_t size;
  // Flag: the signal is clearly above the noise. If not (DTX), the other members mean little.
  uint32_t detected;
  // The mean power of a data RE on one antenna, summed over the layers.
  float signal_power;
  // The mean power of noise and interference in an RE on one antenna.
  float noise_power;
  // Their ratio, the SINR, in decibels and within ±100.
  float snr_db;
  // The timing offset in seconds. It is positive if the signal is late.
  float timing_offset_s;
  // Flag: the carrier frequency offset (CFO) was measured, which needs two DM-RS symbols in one hop.
  uint32_t has_frequency_offset;
  // The CFO in hertz. It is positive if the signal is above its nominal frequency.
  float frequency_offset_hz;
  // Flag, in LTE's partial mode 1: the UE sent the second slot alone.
  uint32_t started_late;
  // The antennas that the next two members hold. It is 0 if nothing could be measured.
  uint32_t antennas;
  // `signal_power` on each antenna.
  float antenna_signal_power[8];
  // `noise_power` on each antenna.
  float antenna_noise_power[8];
  // Flag: `evm` was measured, as it is for a PUSCH.
  uint32_t has_evm;
  // The error vector magnitude (EVM): the RMS distance of the equalised symbols from the nearest constellation
  // points, whose RMS magnitude is 1. It reads low where noise carries symbols across to other points.
  float evm;
  // Flag: `equalized_sinr` was measured, as it is for a PUSCH.
  uint32_t has_equalized_sinr;
  // The linear SINR after equalisation, from the mean squared error over the layers and subcarriers.
  float equalized_sinr;
} ulphy_measurements;

// What the caller knows of a transmission beforehand. The default is nothing, and the receivers need no more.
typedef struct ulphy_hints {
  // The struct's size.
  uint32_t size;
  // Flag: `frequency_offset_hz` is given.
  uint32_t has_frequency_offset;
  // The UE's carrier frequency offset (CFO) in hertz, as tracked from earlier slots, up to half the subcarrier
  // spacing. The search for the CFO starts there instead of at zero, and the measured CFO includes it.
  float frequency_offset_hz;
  // Flag: `window_advance_s` is given.
  uint32_t has_window_advance;
  // The seconds by which the FFT windows of the grid started before the end of the cyclic prefix, up to a quarter of
  // a symbol either way.
  float window_advance_s;
} ulphy_hints;

// How an NR PUSCH is repeated, by type A (TS 38.214 §6.1.2.1, §6.1.2.3.1). Its occasions are numbered from 0.
typedef struct ulphy_nr_pusch_repetition {
  // The struct's size.
  uint32_t size;
  // K, the occasions, 1..=32. Default 1.
  uint32_t slots;
  // Flag: the slots of odd number lie at the grant's `prb_second_hop`, and none hops within itself.
  uint32_t inter_slot_hopping;
  // `pusch-FrequencyHoppingInterval`: the slots from one hop to the next, 1..=32. Default 1.
  uint32_t hopping_interval;
  // A `ulphy_nr_rv_sequence`, on a configured grant. Default `ULPHY_NONE`: the cycle 0, 2, 3, 1 from the grant's `rv`.
  uint32_t rv_sequence;
  // The occasion in which a configured grant starts.
  uint32_t start;
  // How many slots after the grant's each occasion lies: rising, and at most 319. Default 0, 1, 2 and so on.
  uint32_t offsets[32];
  // Bit n drops occasion n, with any UCI in it. The others keep their slots and RVs.
  uint32_t omitted;
  // The occasion that carries the grant's HARQ-ACK. Default `ULPHY_NONE`: `start`.
  uint32_t ack_occasion;
  // The occasion that carries its CSI. Default `ULPHY_NONE`: `start`.
  uint32_t csi_occasion;
} ulphy_nr_pusch_repetition;

// One NR PUCCH. A format ignores the parameters that are for other formats.
typedef struct ulphy_nr_pucch_grant {
  // The struct's size.
  uint32_t size;
  // The slot's number in its frame.
  uint32_t slot;
  // The C-RNTI, which scrambles formats 2 to 4.
  uint32_t rnti;
  // The PUCCH format, 0..=4.
  uint32_t format;
  // The first PRB, in the bandwidth part.
  uint32_t prb_start;
  // The number of PRBs: up to 16 in formats 2 and 3. Default 1.
  uint32_t prb_count;
  // The first PRB of the second hop. Default `ULPHY_NONE`: no hopping.
  uint32_t prb_second_hop;
  // Bit m for `interlace0` = m, within the RB set that `prb_start` and `prb_count` give. 0 without interlaces.
  uint32_t interlaces;
  // Formats 2 and 3: the index `interlace1`. Default `ULPHY_NONE`.
  uint32_t second_interlace;
  // The first symbol.
  uint32_t symbols_start;
  // The number of symbols: 1 or 2 in formats 0 and 2, else 4 to 14. Required.
  uint32_t symbols_count;
  // Formats 0 and 1: HARQ-ACK, 0..=2. Others: HARQ-ACK, SR and CSI or its part 1 together, 3..=1706.
  uint32_t uci_bits;
  // CSI part 2, 0..=1706. It needs format 3 or 4 and a maximum code rate.
  uint32_t csi2_bits;
  // Flag, for receiving formats 0 and 1: this is an SR occasion, so an SR may come with the HARQ-ACK.
  uint32_t sr_occasion;
  // Formats 0 and 1: m_0, 0..=11.
  uint32_t initial_cyclic_shift;
  // Formats 2 to 4: `occ-Length`, 2 or 4. Default `ULPHY_NONE`: no OCC, which format 4 refuses.
  uint32_t occ_length;
  // Format 1: `timeDomainOCC`. Formats 2 to 4: `occ-Index`.
  uint32_t occ_index;
  // Formats 2 to 4: `maxCodeRate` in hundredths, 8, 15, 25, 35, 45, 60 or 80. Default `ULPHY_NONE`.
  uint32_t max_code_rate_percent;
  // A `ulphy_sizing`.
  uint32_t sizing;
  // For `ULPHY_SIZING_ASSUMED_CSI2`: the size of part 2 at rank 1.
  uint32_t assumed_csi2_bits;
  // Flag, formats 3 and 4: π/2-BPSK in place of QPSK.
  uint32_t pi2_bpsk;
  // Flag, formats 3 and 4: `additionalDMRS`.
  uint32_t additional_dmrs;
  // `dataScramblingIdentityPUSCH`, 0..=1023. Default `ULPHY_NONE`: the cell's identity.
  uint32_t n_id;
  // `scramblingID0`, for format 2 and `low_papr_dmrs`. Default `ULPHY_NONE`: the cell's identity.
  uint32_t dmrs_n_id;
  // A `ulphy_hopping`.
  uint32_t hopping;
  // `hoppingId`, 0..=1023. Default `ULPHY_NONE`: the cell's identity.
  uint32_t hopping_id;
  // The step of the cyclic shift between an interlace's PRBs. Default `ULPHY_NONE`: the standard's 5. No
  // `proposals_` member is standard; see docs/proposals.md.
  uint32_t proposals_shift_step;
  // Flag: a scheduling request in format 0 changes that step.
  uint32_t proposals_sr_in_step;
  // The index from which the resource's PRBs are numbered, 0..=11. Default `ULPHY_NONE`.
  uint32_t proposals_block_offset;
  // Flag: format 2 uses the same OCC in every PRB.
  uint32_t proposals_without_occ_cycling;
  // Flag, formats 3 and 4 with π/2-BPSK: `dmrs-UplinkTransformPrecodingPUCCH`, the low-PAPR DM-RS of Release 16.
  uint32_t low_papr_dmrs;
  // `nrofSlots`: the slots that it is repeated over, 1, 2, 4 or 8. Default 1.
  uint32_t repetition_slots;
  // Flag: `interslotFrequencyHopping`. The odd slots then start at `prb_second_hop`, and none hops within itself.
  uint32_t repetition_inter_slot_hopping;
  // The slots from one hop to the next with `pucch-DMRS-Bundling`, 1..=10. Default 1.
  uint32_t repetition_hopping_interval;
  // How many slots before `slot` the first repetition was due. Slots in which nothing is sent count too.
  uint32_t repetition_age;
} ulphy_nr_pucch_grant;

// The sizes of an NR PUCCH.
typedef struct ulphy_nr_pucch_info {
  // The struct's size.
  uint32_t size;
  // The REs of the grid that the transmitter needs: symbols × subcarriers.
  uint32_t grid_len;
  // The number of PRBs that are transmitted.
  uint32_t prbs;
  // E_tot, the coded bits of formats 2 to 4.
  uint32_t codeword_bits;
  // The part of E_tot that carries CSI part 2.
  uint32_t csi2_coded_bits;
} ulphy_nr_pucch_info;

// The bits of an NR PUCCH. Each length is the field's size in the plan, rounded up to whole bytes.
typedef struct ulphy_nr_pucch_payload {
  // The struct's size.
  uint32_t size;
  // Flag: a positive scheduling request, in format 0 or 1.
  uint32_t sr;
  // The bits that `uci_bits` counts.
  const uint8_t *uci;
  // Its length in bytes.
  size_t uci_len;
  // CSI part 2.
  const uint8_t *csi2;
  // Its length in bytes.
  size_t csi2_len;
} ulphy_nr_pucch_payload;

// An NR UE's configuration for the PUSCH of one bandwidth part. The gNB keeps the same for each UE. The defaults are a
// UE in its initial bandwidth part, with a codebook for one antenna port and allocation type 1.
//
// The `dmrs_` and `ptrs_` members are indexed by `ulphy_mapping`.
typedef struct ulphy_nr_dci_ue {
  // The struct's size.
  uint32_t size;
  // The C-RNTI.
  uint32_t rnti;
  // `mcs-C-RNTI`. Default `ULPHY_NONE`.
  uint32_t mcs_c_rnti;
  // `sp-CSI-RNTI`. Default `ULPHY_NONE`.
  uint32_t sp_csi_rnti;
  // The first PRB of the initial uplink bandwidth part, counted from the carrier's first.
  uint32_t initial_bwp_start;
  // Its size in PRBs. Default `ULPHY_NONE`: it is the active part.
  uint32_t initial_bwp_count;
  // Flag: the initial part has another subcarrier spacing or CP than the active one, so that only its size counts.
  uint32_t initial_bwp_other_numerology;
  // Flag: format 0_0 takes its size from the initial part in a UE-specific search space too (TS 38.212 §7.3.1.0).
  uint32_t format_0_0_sized_by_initial_bwp;
  // The number of guard bands between the RB sets of an interlaced carrier, 0..=4. Default `ULPHY_NONE`: the nominal
  // ones.
  uint32_t guards;
  // Each guard band's first PRB in the carrier.
  uint32_t guards_start[4];
  // Each guard band's size in PRBs.
  uint32_t guards_count[4];
  // `dmrs-TypeA-Position`: 2 or 3. Default 2.
  uint32_t type_a_position;
  // Flag: `msg3-transformPrecoder`, which also rules format 0_0.
  uint32_t msg3_transform_precoder;
  // Flag: `groupHoppingEnabledTransformPrecoding`.
  uint32_t group_hopping;
  // The rows of `pusch-TimeDomainAllocationList` in `PUSCH-ConfigCommon`, 0..=16.
  uint32_t common_time_allocations;
  // Each row's `k2`, 0..=32. Default `ULPHY_NONE`: absent.
  uint32_t common_time_k2[16];
  // Each row's `ulphy_mapping`.
  uint32_t common_time_mapping[16];
  // Each row's `startSymbolAndLength`.
  uint32_t common_time_sliv[16];
  // Flag: the UE's preamble asked for the repetition of Msg3.
  uint32_t msg3_repetition;
  // `numberOfMsg3-RepetitionsList`. Default 1, 2, 3, 4.
  uint32_t msg3_repetition_counts[4];
  // `mcs-Msg3-Repetitions`. Default 0 to 7.
  uint32_t msg3_repetition_mcs[8];
  // `dataScramblingIdentityPUSCH`, 0..=1023. Default `ULPHY_NONE`.
  uint32_t data_scrambling_id;
  // Flag: `txConfig` is `nonCodebook`.
  uint32_t mimo_non_codebook;
  // The most layers, 1..=4: `maxRank` with a codebook, and else L_max. Default 1.
  uint32_t mimo_max_rank;
  // A `ulphy_nr_codebook_subset`. Default: the non-coherent one.
  uint32_t mimo_codebook_subset;
  // The mode of `ul-FullPowerTransmission`: 1 or 2, and 0 if the field is absent or is `fullpower`.
  uint32_t mimo_full_power;
  // The resources of the SRS resource set, 1..=4. Default 1.
  uint32_t mimo_srs_resources;
  // With a codebook, `nrofSRS-Ports` of each of those: 1, 2 or 4. Default 1.
  uint32_t mimo_srs_ports[4];
  // Without a codebook, `ptrs-PortIndex` of each of those: 0 or 1.
  uint32_t mimo_ptrs_port_index[4];
  // `dmrs-Type`: 1 or 2. Default 1.
  uint32_t dmrs_type[2];
  // `dmrs-AdditionalPosition`, 0..=3. Default 2.
  uint32_t dmrs_additional_position[2];
  // `maxLength`: 1 or 2. Default 1.
  uint32_t dmrs_max_length[2];
  // `scramblingID0` and `scramblingID1`. Default `ULPHY_NONE`.
  uint32_t dmrs_scrambling_ids[2][2];
  // `nPUSCH-Identity`, 0..=1007. Default `ULPHY_NONE`.
  uint32_t dmrs_n_pusch_id[2];
  // Flag: `sequenceGroupHopping` is `disabled`.
  uint32_t dmrs_group_hopping_disabled[2];
  // Flag: `sequenceHopping`.
  uint32_t dmrs_sequence_hopping[2];
  // Flag: `dmrs-UplinkTransformPrecoding`.
  uint32_t dmrs_low_papr_type2[2];
  // `pi2BPSK-ScramblingID0` and `pi2BPSK-ScramblingID1`. Default `ULPHY_NONE`.
  uint32_t dmrs_pi2_bpsk_scrambling_ids[2][2];
  // Flag: `phaseTrackingRS`.
  uint32_t ptrs[2];
  // `frequencyDensity`, each 1..=276. Default `ULPHY_NONE` throughout: absent.
  uint32_t ptrs_frequency_density[2][2];
  // `timeDensity`, each 0..=29. Default `ULPHY_NONE` throughout: absent.
  uint32_t ptrs_time_density[2][3];
  // `maxNrofPorts`: 1 or 2. Default 1.
  uint32_t ptrs_max_ports[2];
  // `resourceElementOffset`, 0..=3.
  uint32_t ptrs_re_offset[2];
  // `ptrs-Power`: 0 or 1.
  uint32_t ptrs_power[2];
  // `sampleDensity`, each 1..=276. Default `ULPHY_NONE` throughout: no PT-RS with transform precoding.
  uint32_t ptrs_sample_density[2][5];
  // L_PT-RS with transform precoding: 1 or 2. Default 1.
  uint32_t ptrs_time_density_transform_precoding[2];
  // A `ulphy_nr_frequency_hopping`. Default `ULPHY_NONE`.
  uint32_t frequency_hopping;
  // `frequencyHoppingOffsetLists`: two or four offsets of 1..=274 PRBs, and zeros after them.
  uint32_t hopping_offsets[4];
  // A `ulphy_nr_resource_allocation`. Default: type 1.
  uint32_t resource_allocation;
  // A `ulphy_rbg_size`: configuration 1 or 2.
  uint32_t rbg_size;
  // The rows of `pusch-TimeDomainAllocationList` in `PUSCH-Config`, 0..=16.
  uint32_t time_allocations;
  // Flag: that list is `pusch-TimeDomainAllocationListDCI-0-1` instead, which serves format 0_1 alone, has up to 64
  // rows, and may give their repetitions.
  uint32_t time_allocations_for_0_1;
  // Each row's `k2`, 0..=32. Default `ULPHY_NONE`: absent.
  uint32_t time_k2[64];
  // Each row's `ulphy_mapping`.
  uint32_t time_mapping[64];
  // Each row's `startSymbolAndLength`.
  uint32_t time_sliv[64];
  // Each row's `numberOfRepetitions`. Default `ULPHY_NONE`: absent.
  uint32_t time_repetitions[64];
  // `pusch-AggregationFactor`: 1, 2, 4 or 8. Default 1.
  uint32_t aggregation_factor;
  // `mcs-Table`: `ULPHY_NR_MCS_QAM64` if it is absent, `ULPHY_NR_MCS_QAM256` or `ULPHY_NR_MCS_QAM64_LOW_SE`.
  uint32_t mcs_table;
  // `mcs-TableTransformPrecoder`: one of the same three.
  uint32_t mcs_table_transform_precoder;
  // Flag: `transformPrecoder`, for format 0_1. Default `ULPHY_NONE`: as `msg3_transform_precoder`.
  uint32_t transform_precoder;
  // Flag: `tp-pi2BPSK`.
  uint32_t pi2_bpsk;
  // Flag: `betaOffsets` is `dynamic`, and has four entries. Else only the first counts.
  uint32_t dynamic_beta_offsets;
  // Each entry's indices for HARQ-ACK of up to 2 bits, up to 11, and more. Default 11.
  uint32_t beta_offsets_ack[4][3];
  // Each entry's indices for CSI part 1 of up to 11 bits, and more. Default 13.
  uint32_t beta_offsets_csi1[4][2];
  // The same for CSI part 2.
  uint32_t beta_offsets_csi2[4][2];
  // α (`scaling`) in hundredths: 50, 65, 80 or 100. Default 100.
  uint32_t alpha_percent;
  // `maxCodeBlockGroupsPerTransportBlock`: 2, 4, 6 or 8. Default `ULPHY_NONE`.
  uint32_t cbg_max;
  // `xOverhead`: 0, 6, 12 or 18.
  uint32_t overhead;
  // With `rateMatching`, TBS_LBRM from `ulphy_nr_limited_buffer_bits`. Default `ULPHY_NONE`.
  uint32_t limited_buffer_bits;
} ulphy_nr_dci_ue;

// Where a DCI or an RAR was received, and what else only the stack knows of it.
typedef struct ulphy_nr_dci_occasion {
  // The struct's size.
  uint32_t size;
  // The system frame number, 0..=1023.
  uint32_t frame;
  // The slot of the PDCCH in that frame, or the one in which an RAR's PDSCH ends.
  uint32_t slot;
  // The spacing in kHz that `slot` counts in, which for an RAR is no less than the carrier's. Default `ULPHY_NONE`:
  // the carrier's.
  uint32_t spacing;
  // K2 of a PUSCH without UL-SCH, from the `reportSlotOffsetList`s of the triggered reports. Default `ULPHY_NONE`.
  uint32_t report_slot_offset;
  // How many of `cce_crbs` count, 0..=6.
  uint32_t cce_crbs_len;
  // The CRBs of the PDCCH's lowest CCE. With interlaces, they choose the RB set of a common search space's grant.
  uint32_t cce_crbs[6];
  // With interlaces, the RB set that carried the PRACH that an RAR answers.
  uint32_t prach_rb_set;
} ulphy_nr_dci_occasion;

// The fields of DCI format 0_0 or 0_1 that shape the PUSCH (TS 38.212 §7.3.1.1). Each must fit the width that
// `ulphy_nr_dci_field_widths` gives it, so a field that the format or the configuration lacks is 0.
typedef struct ulphy_nr_dci {
  // The struct's size.
  uint32_t size;
  // A `ulphy_nr_dci_format`.
  uint32_t format;
  // A `ulphy_nr_rnti`.
  uint32_t rnti;
  // A `ulphy_nr_search_space`.
  uint32_t search_space;
  // The frequency domain resource assignment, with any hopping bits and the bit of `dynamicSwitch`.
  uint32_t frequency_assignment;
  // The time domain resource assignment: a row of the table, from 0.
  uint32_t time_assignment;
  // Flag: frequency hopping. Only allocation type 1 hops.
  uint32_t hopping;
  // I_MCS, 0..=31.
  uint32_t mcs_index;
  // Flag: the new data indicator (NDI).
  uint32_t ndi;
  // The redundancy version (RV), 0..=3.
  uint32_t rv;
  // The SRS resource indicator.
  uint32_t sri;
  // The precoding information and number of layers.
  uint32_t precoding;
  // The antenna ports.
  uint32_t antenna_ports;
  // The CBG transmission information, whose MSB is group 0.
  uint32_t cbgti;
  // The PTRS-DMRS association.
  uint32_t ptrs_association;
  // The beta_offset indicator.
  uint32_t beta_offset;
  // The DM-RS sequence initialization.
  uint32_t dmrs_sequence;
  // Flag: the UL-SCH indicator. Default 1, which format 0_0 needs.
  uint32_t ulsch;
} ulphy_nr_dci;

// What an NR HARQ process tells beside the grant and its repetition.
typedef struct ulphy_nr_dci_transmission {
  // The struct's size.
  uint32_t size;
  // A `ulphy_nr_dci_kind`.
  uint32_t kind;
  // The system frame number of the grant's slot.
  uint32_t frame;
  // The transport block size (TBS) in bits; 0 without a transport block.
  uint32_t block_bits;
  // The SRS resources that the SRI names, with resource i in bit i; 0 without format 0_1.
  uint32_t srs_resources;
  // The indices of β for HARQ-ACK of up to 2 bits, up to 11, and more.
  uint32_t beta_offsets_ack[3];
  // Those for CSI part 1 of up to 11 bits, and more.
  uint32_t beta_offsets_csi1[2];
  // The same for CSI part 2.
  uint32_t beta_offsets_csi2[2];
} ulphy_nr_dci_transmission;

// The uplink grant of NR's random access response, or RAR (TS 38.213 §8.2).
typedef struct ulphy_nr_rar_grant {
  // The struct's size.
  uint32_t size;
  // Flag: the PUSCH hops.
  uint32_t hopping;
  // The PUSCH frequency resource allocation: 14 bits, or 12 on shared spectrum.
  uint32_t frequency_assignment;
  // The PUSCH time resource allocation, 0..=15.
  uint32_t time_assignment;
  // The MCS field, 0..=15.
  uint32_t mcs_index;
  // The TPC command for the PUSCH, 0..=7: from −6 dB in steps of 2.
  uint32_t tpc;
  // Flag: the CSI request, which is reserved.
  uint32_t csi_request;
  // ChannelAccess-CPext on shared spectrum, 0..=3. Default `ULPHY_NONE`: licensed spectrum.
  uint32_t channel_access;
} ulphy_nr_rar_grant;

// The bits of each member of `ulphy_nr_dci` whose width can vary. I_MCS always has 5, the NDI 1 and the RV 2.
typedef struct ulphy_nr_dci_widths {
  // The struct's size.
  uint32_t size;
  // The frequency domain resource assignment. In format 0_0 that is before any truncation to the size of format 1_0.
  uint32_t frequency_assignment;
  // Y: how many of those bits choose RB sets, with interlaces.
  uint32_t rb_sets;
  // The time domain resource assignment.
  uint32_t time_assignment;
  // The frequency hopping flag.
  uint32_t hopping;
  // The SRS resource indicator.
  uint32_t sri;
  // The precoding information and number of layers.
  uint32_t precoding;
  // The antenna ports.
  uint32_t antenna_ports;
  // The CBG transmission information.
  uint32_t cbgti;
  // The PTRS-DMRS association.
  uint32_t ptrs_association;
  // The beta_offset indicator.
  uint32_t beta_offset;
  // The DM-RS sequence initialization.
  uint32_t dmrs_sequence;
  // The UL-SCH indicator.
  uint32_t ulsch;
} ulphy_nr_dci_widths;

// One SRS resource, and the slot to plan it for. The defaults give an aperiodic SRS on one port in the slot's last
// symbol: set `freq_hopping_c_srs`, and for a periodic one the periodicity, its offset, `frame` and `slot`.
typedef struct ulphy_nr_srs_grant {
  // The struct's size.
  uint32_t size;
  // The system frame number, 0..=1023.
  uint32_t frame;
  // The slot's number in its frame.
  uint32_t slot;
  // `nrofSRS-Ports`: 1, 2 or 4. Default 1.
  uint32_t nrof_srs_ports;
  // K_TC: 2, 4 or 8. Default 2.
  uint32_t transmission_comb_size;
  // `combOffset`, below the comb's size.
  uint32_t transmission_comb_comb_offset;
  // `cyclicShift`, 0..=11; up to 7 on a comb of 2, and 5 on a comb of 8.
  uint32_t transmission_comb_cyclic_shift;
  // `startPosition`, 0..=13: the first symbol, counted back from the slot's last. Default `ULPHY_NONE`: the SRS ends
  // with the slot.
  uint32_t resource_mapping_start_position;
  // `nrofSymbols`: 1, 2, 4, 8, 10, 12 or 14. Default 1.
  uint32_t resource_mapping_nrof_symbols;
  // `repetitionFactor`, the symbols of each hop: a divisor of those. Default `ULPHY_NONE`: all of them.
  uint32_t resource_mapping_repetition_factor;
  // `freqDomainPosition`, 0..=67.
  uint32_t freq_domain_position;
  // `freqDomainShift`, 0..=268: from CRB 0, or from the bandwidth part if that starts above it.
  uint32_t freq_domain_shift;
  // `c-SRS`, 0..=63. Every PRB that the SRS can hop to must lie in the bandwidth part.
  uint32_t freq_hopping_c_srs;
  // `b-SRS`, 0..=3.
  uint32_t freq_hopping_b_srs;
  // `b-hop`, 0..=3. The SRS hops if this is less than `freq_hopping_b_srs`.
  uint32_t freq_hopping_b_hop;
  // A `ulphy_hopping`: `groupOrSequenceHopping`.
  uint32_t group_or_sequence_hopping;
  // `sequenceId`, 0..=1023. Default `ULPHY_NONE`: the cell's identity.
  uint32_t sequence_id;
  // T_SRS in slots, as `SRS-PeriodicityAndOffset` has them, from 1 to 2560. Default `ULPHY_NONE`: aperiodic.
  uint32_t periodicity_and_offset_periodicity;
  // T_offset in slots, below the periodicity.
  uint32_t periodicity_and_offset_offset;
} ulphy_nr_srs_grant;

// The place and the sizes of an NR SRS.
typedef struct ulphy_nr_srs_info {
  // The struct's size.
  uint32_t size;
  // The REs of the grid that the transmitter needs: ports × symbols × subcarriers.
  uint32_t grid_len;
  // The antenna ports.
  uint32_t ports;
  // The slots after which it sounds again: 1 for an aperiodic SRS.
  uint32_t period;
  // The REs of one port in one symbol.
  uint32_t sequence_length;
  // The symbols that sound, which follow each other. There is none in a slot that the periodicity does not select.
  uint32_t srs_symbols;
  // The number of the first in the slot.
  uint32_t first_symbol;
  // The PRBs of each.
  uint32_t prbs;
  // The lowest PRB of each, counted from the carrier's first.
  uint32_t prb_start[14];
} ulphy_nr_srs_info;

// What a UE's `PUSCH-Config` allows of the codebook. The defaults allow all of it, with CP-OFDM.
typedef struct ulphy_nr_precoding_limits {
  // The struct's size.
  uint32_t size;
  // A `ulphy_nr_codebook_subset`.
  uint32_t codebook_subset;
  // `maxRank`, 1..=4. Default 4. Nor does the rank exceed the ports, or the antennas that hear the UE.
  uint32_t max_rank;
  // Flag: the PUSCH has transform precoding, and so one layer and a codebook of its own.
  uint32_t transform_precoding;
} ulphy_nr_precoding_limits;

// The best layers and matrix for a PUSCH.
typedef struct ulphy_nr_precoding_choice {
  // The struct's size.
  uint32_t size;
  // The rank.
  uint32_t layers;
  // The TPMI on the SRS's ports, or `ULPHY_NONE` if it has only one.
  uint32_t tpmi;
  // The bits in an RE: the sum of log2(1 + SINR) over the layers after an MMSE equaliser, as a mean over the band.
  float capacity;
  // The linear SINR at which each layer would carry its share of those in a flat channel.
  float sinr;
} ulphy_nr_precoding_choice;

// One preamble on one NR PRACH occasion.
typedef struct ulphy_nr_prach_grant {
  // The struct's size.
  uint32_t size;
  // The carrier's slot. Where the PRACH's slots are longer, it must start one; in formats 0 to 3 those are subframes.
  uint32_t slot;
  // A `ulphy_nr_prach_format`; of a mixed format, the one that this occasion uses.
  uint32_t format;
  // The subcarrier spacing of a short format: 15, 30, 60 or 120. Default `ULPHY_NONE`: the carrier's.
  uint32_t msg1_subcarrier_spacing_khz;
  // L_RA: 139, 571, 839 or 1151. Default `ULPHY_NONE`: 839 in formats 0 to 3, and otherwise 139.
  uint32_t sequence_length;
  // The occasion's first symbol, at the PRACH's spacing from the start of `slot`; in formats 0 to 3, 0 or 7 at 15 kHz.
  uint32_t starting_symbol;
  // The lowest occasion's first PRB, counted from the bandwidth part's.
  uint32_t msg1_frequency_start;
  // n_RA, 0..=7: which of the occasions that lie side by side.
  uint32_t fdm_index;
  // The logical index of the cell's first root, up to L_RA - 2.
  uint32_t root_sequence_index;
  // `zeroCorrelationZoneConfig`, 0..=15; in a restricted set, up to the last that its table has.
  uint32_t zero_correlation_zone;
  // A `ulphy_restricted_set`. The short formats are unrestricted.
  uint32_t restricted_set;
  // The preamble's index, 0..=63. A receiver searches for all of them, whichever this is.
  uint32_t preamble;
} ulphy_nr_prach_grant;

// The sizes and the sequence of an NR PRACH.
typedef struct ulphy_nr_prach_info {
  // The struct's size.
  uint32_t size;
  // The carrier's slots from the grant's to the one in which the preamble ends.
  uint32_t slots;
  // The occasion's first PRB, counted from the carrier's.
  uint32_t prb_start;
  // Its PRBs.
  uint32_t prb_count;
  // L_RA, the length of the sequence.
  uint32_t sequence_len;
  // The spacing of its subcarriers.
  uint32_t spacing_hz;
  // How often it is sent.
  uint32_t repetitions;
  // u, the preamble's physical root.
  uint32_t root;
  // C_v, its cyclic shift.
  uint32_t cyclic_shift;
  // N_CS, the step between cyclic shifts.
  uint32_t n_cs;
  // How many roots the cell's 64 preambles take.
  uint32_t roots;
} ulphy_nr_prach_info;

// What places an NR cell's PRACH occasions in time (TS 38.211 §6.3.3.2).
typedef struct ulphy_nr_prach_schedule {
  // The struct's size.
  uint32_t size;
  // A `ulphy_nr_prach_table`.
  uint32_t table;
  // `prach-ConfigurationIndex`, 0..=255; up to 262 in unpaired FR1.
  uint32_t config_index;
  // The spacing of a short format: 15 or 30 in FR1, and 60 or 120 in FR2. Default `ULPHY_NONE`: the carrier's.
  uint32_t msg1_subcarrier_spacing_khz;
} ulphy_nr_prach_schedule;

// The PRACH occasions whose PRACH slot starts in one of the carrier's, in the order of time. In unpaired spectrum, the
// caller keeps those that TS 38.213 §8.1 makes valid.
typedef struct ulphy_nr_prach_occasions {
  // The struct's size.
  uint32_t size;
  // The system frame number.
  uint32_t frame;
  // The slot.
  uint32_t slot;
  // How many occasions there are.
  uint32_t count;
  // The `ulphy_nr_prach_format` of each.
  uint32_t format[14];
  // The `starting_symbol` of each, as a grant takes it.
  uint32_t starting_symbol[14];
  // The first of the carrier's symbols that each overlaps, counted on from the start of `slot`.
  uint32_t symbols_start[14];
  // How many of them each overlaps.
  uint32_t symbols_count[14];
} ulphy_nr_prach_occasions;

// How a grid becomes samples, and samples a grid. Constructors take null for the defaults.
typedef struct ulphy_ofdm_config {
  // The struct's size.
  uint32_t size;
  // The samples in a symbol without its cyclic prefix. Default `ULPHY_NONE`: the usual size for the bandwidth.
  uint32_t fft_size;
  // Multiplies every sample. Default 1: the transform is unitary, so 16-bit samples need less, such as 0.2.
  float gain;
  // How many samples before the end of the cyclic prefix a demodulator's FFT window starts. Default `ULPHY_NONE`: a
  // quarter of the cyclic prefix.
  uint32_t window_advance;
  // NR: the carrier frequency, for the phase compensation of TS 38.211 §5.4. 0 leaves it out.
  double carrier_hz;
  // Flag: a modulator, a PRACH transmitter or a pipeline smooths the edges of each symbol, which lowers the emissions
  // outside the carrier. Receivers need not know of it.
  uint32_t windowing;
  // Must be 0.
  uint32_t reserved;
} ulphy_ofdm_config;

// The preambles that were found, by rising index. Each array of 64 holds `count` of them, and then zeros.
typedef struct ulphy_preambles {
  // The struct's size.
  uint32_t size;
  // How many were found.
  uint32_t count;
  // The mean power of noise and interference in one of the PRACH's subcarriers on one antenna.
  float noise_power;
  // The preamble's index.
  uint32_t index[64];
  // The timing advance command for its random access response.
  uint32_t timing_advance[64];
  // The delay of its strongest path in seconds, positive if it is late.
  float timing_offset_s[64];
  // The mean power of one of its subcarriers on one antenna: 1 for what a transmitter with the same gain sends.
  float power[64];
  // The power of all the preambles together, on each of the receiver's antennas.
  float antenna_signal_power[8];
  // `noise_power` on each of them.
  float antenna_noise_power[8];
} ulphy_preambles;

// One LTE PUSCH. The defaults give a first transmission of data alone, on one layer and the whole subframe: set
// `subframe`, `rnti`, `prb_start`, `prb_count` and `mcs_index`.
typedef struct ulphy_lte_pusch_grant {
  // The struct's size.
  uint32_t size;
  // The subframe's number in its frame, 0..=9.
  uint32_t subframe;
  // n_RNTI.
  uint32_t rnti;
  // The first PRB.
  uint32_t prb_start;
  // The number of PRBs: 2^a · 3^b · 5^c. Required without interlaces or clusters.
  uint32_t prb_count;
  // The first PRB in the second slot. Default `ULPHY_NONE`: no hopping, or that of `hopping_dci_field`.
  uint32_t prb_second_hop;
  // On an LAA cell, in place of the `prb_` members: bit i allocates interlace i.
  uint32_t interlaces;
  // Flag: the last symbol is left to the SRS.
  uint32_t srs;
  // Flag: there is a transport block. Default 1.
  uint32_t ulsch;
  // A `ulphy_lte_mcs_table`.
  uint32_t mcs_table;
  // I_MCS of the first transmission, 0..=28.
  uint32_t mcs_index;
  // A `ulphy_modulation`. Default `ULPHY_NONE`: the table's.
  uint32_t modulation;
  // I_TBS, 0..=34 or `ULPHY_TBS_INDEX_32A`. Default `ULPHY_NONE`: the table's.
  uint32_t tbs_index;
  // The TBS in bits, a multiple of 8. Default `ULPHY_NONE`: from I_TBS.
  uint32_t block_bits;
  // The layers of codeword 0: 1 or 2, or 4 on a slot or subslot. Default 1.
  uint32_t layers;
  // The redundancy version (RV), 0..=3.
  uint32_t rv;
  // The PRBs of the initial transmission, which determine each Q′ and the TBS from I_TBS. Give `initial_symbols`
  // too. Default `ULPHY_NONE`: as many as this one has.
  uint32_t initial_prbs;
  // N_symb^PUSCH-initial, the `data_symbols` of the initial transmission's plan. Default 0: the resources of the
  // initial transmission equal this one's.
  uint32_t initial_symbols;
  // Flag: there is a codeword 1. The next eight members are its own, with the meanings and defaults above.
  uint32_t second_codeword;
  // As `mcs_index`.
  uint32_t second_codeword_mcs_index;
  // As `modulation`.
  uint32_t second_codeword_modulation;
  // As `tbs_index`.
  uint32_t second_codeword_tbs_index;
  // As `block_bits`.
  uint32_t second_codeword_block_bits;
  // As `layers`.
  uint32_t second_codeword_layers;
  // As `rv`.
  uint32_t second_codeword_rv;
  // As `initial_prbs`.
  uint32_t second_codeword_initial_prbs;
  // As `initial_symbols`.
  uint32_t second_codeword_initial_symbols;
  // The cell's `cyclicShift`, 0..=7.
  uint32_t dmrs_cyclic_shift;
  // The DCI's cyclic shift field.
  uint32_t dmrs_dci_cyclic_shift;
  // `groupAssignmentPUSCH`, 0..=29.
  uint32_t dmrs_delta_ss;
  // Flag: `groupHoppingEnabled`.
  uint32_t dmrs_group_hopping;
  // Flag: `sequenceHoppingEnabled`.
  uint32_t dmrs_sequence_hopping;
  // Flag: `dmrs-WithOCC-Activated`.
  uint32_t dmrs_cover_code;
  // Flag: the DM-RS is on every second subcarrier (IFDMA).
  uint32_t dmrs_ifdma;
  // `nPUSCH-Identity`, 0..=509. Default `ULPHY_NONE`.
  uint32_t dmrs_n_id;
  // `nDMRS-CSH-Identity`, 0..=509. Default `ULPHY_NONE`.
  uint32_t dmrs_shift_n_id;
  // O_ACK, 0..=1024.
  uint32_t ack_bits;
  // The bits of RI or CRI, 0..=1024.
  uint32_t ri_bits;
  // The bits of CQI and PMI, 0..=8192.
  uint32_t cqi_bits;
  // N_bundled, for TDD HARQ-ACK bundling. Default `ULPHY_NONE`.
  uint32_t ack_bundled;
  // O_CQI-MIN of a PUSCH without data, with its CRC. Default `ULPHY_NONE`: from `cqi_bits`.
  uint32_t cqi_min_bits;
  // The beta offset index of HARQ-ACK, in TS 36.213 Table 8.6.3-1. Default 10. Like the next three, it is checked
  // only if the grant has its UCI.
  uint32_t beta_index_ack;
  // The beta offset index of RI, in Table 8.6.3-2. Default 12.
  uint32_t beta_index_ri;
  // The beta offset index of CQI, in Table 8.6.3-3. Default 15.
  uint32_t beta_index_cqi;
  // The beta offset index of AUL-UCI, in Table 8.6.3-1. Default 10.
  uint32_t beta_index_aul;
  // A `ulphy_overflow`.
  uint32_t overflow;
  // A `ulphy_timing`.
  uint32_t timing;
  // The slot of the subframe: 0 or 1.
  uint32_t slot_index;
  // Flag: scheduled by `sps-ConfigUL-STTI`.
  uint32_t slot_semi_persistent;
  // The subslot of the subframe, 0..=5.
  uint32_t subslot_index;
  // The DCI's DM-RS pattern field, 0..=3.
  uint32_t subslot_dmrs_pattern;
  // A `ulphy_scheduling`.
  uint32_t subslot_scheduling;
  // `symPUSCH-UpPts`.
  uint32_t uppts_symbols;
  // Flag: `dmrsLess-UpPts`.
  uint32_t uppts_without_dmrs;
  // Flag: `ttiBundling`, under which the TBS is that of a whole subframe.
  uint32_t uppts_tti_bundling;
  // The partial mode, 0..=3.
  uint32_t laa_mode;
  // The DCI's starting position field, 0..=3.
  uint32_t laa_start;
  // For starting position 2: the timing advance N_TA in T_s, 0..=1440.
  uint32_t laa_timing_advance;
  // Flag: the DCI's ending symbol bit.
  uint32_t laa_ends_early;
  // The HARQ process, 0..=15.
  uint32_t aul_harq_process;
  // Flags: the NDI of each transport block.
  uint32_t aul_new_data[2];
  // The start in microseconds: 0, 16, 25, 34, 43, 52 or 61; or `ULPHY_AUL_SECOND_SYMBOL`.
  uint32_t aul_start;
  // Flag: the PUSCH ends at symbol 12.
  uint32_t aul_ends_early;
  // Flag: the eNB may share the channel occupancy time (COT).
  uint32_t aul_cot_sharing;
  // The system frame number, 0..=1023. Only type 2 hopping in TDD depends on it.
  uint32_t frame;
  // TDD's uplink-downlink configuration, 0..=6. Default `ULPHY_NONE`: FDD.
  uint32_t tdd_config;
  // The hopping bits of the DCI or the RAR grant; all ones mean type 2. `prb_start` and `prb_count` are then RB_START
  // and L_CRBs. Default `ULPHY_NONE`: no hopping, and the next four members are unused.
  uint32_t hopping_dci_field;
  // A `ulphy_lte_hopping_mode`.
  uint32_t hopping_mode;
  // `pusch-HoppingOffset`, 0..=98.
  uint32_t hopping_offset;
  // `n-SB`, the sub-bands of type 2, 1..=4. Default 1.
  uint32_t hopping_n_sb;
  // CURRENT_TX_NB: 0 for a transport block's first transmission.
  uint32_t hopping_current_tx_nb;
  // With resource allocation type 1, in place of the `prb_` members: the lower cluster's first PRB. The clusters are
  // whole RBGs. `ulphy_lte_pusch_grant_set_clusters` sets these four members from the DCI.
  uint32_t clusters_first_start;
  // The lower cluster's PRBs.
  uint32_t clusters_first_count;
  // The upper cluster's first PRB.
  uint32_t clusters_second_start;
  // The upper cluster's PRBs.
  uint32_t clusters_second_count;
  // The antenna ports of codebook precoding, 2 or 4; the grid has a plane for each. Default `ULPHY_NONE`: the grid
  // holds the layers as they are.
  uint32_t precoding_ports;
  // The index in the codebook for these ports and layers (TS 36.211 §5.3.3A.2).
  uint32_t precoding_tpmi;
} ulphy_lte_pusch_grant;

// An LTE uplink cell: what stays the same from subframe to subframe.
typedef struct ulphy_lte_cell {
  // The struct's size.
  uint32_t size;
  // N_ID^cell, 0..=503.
  uint32_t id;
  // N_RB^UL, the bandwidth in PRBs, 6..=110. Required.
  uint32_t n_prb;
  // A `ulphy_cp`.
  uint32_t cp;
} ulphy_lte_cell;

// The uplink grant of a random access response, or RAR (TS 36.213 §6.2).
typedef struct ulphy_lte_rar_grant {
  // The struct's size.
  uint32_t size;
  // Flag: frequency hopping.
  uint32_t hopping;
  // The fixed size resource block assignment, 0..=1023.
  uint32_t resource_assignment;
  // The truncated I_MCS, 0..=15.
  uint32_t mcs_index;
  // The TPC command, 0..=7, which stands for 2 · `tpc` − 6 dB.
  uint32_t tpc;
  // Flag: the PUSCH waits for one more uplink subframe.
  uint32_t ul_delay;
  // Flag: the CSI request, which is reserved in contention-based random access.
  uint32_t csi_request;
} ulphy_lte_rar_grant;

// An LTE UE's configuration for the PUSCH. The eNB keeps the same for each UE.
typedef struct ulphy_lte_dci_ue {
  // The struct's size.
  uint32_t size;
  // The C-RNTI.
  uint32_t rnti;
  // TDD's uplink-downlink configuration, 0..=6. Default `ULPHY_NONE`: FDD.
  uint32_t tdd_config;
  // `ULPHY_QAM16` for a UE that lacks 64QAM or may not use it; `ULPHY_QAM64`, the default; or `ULPHY_QAM256` for
  // `enable256QAM` with DCI format 0.
  uint32_t max_modulation;
  // Flag: `ttiBundling`, which lowers the modulation to QPSK. It does not apply to the transport block of an RAR.
  uint32_t tti_bundling;
  // The cell's `cyclicShift`, 0..=7.
  uint32_t dmrs_cyclic_shift;
  // `groupAssignmentPUSCH`, 0..=29.
  uint32_t dmrs_delta_ss;
  // Flag: `groupHoppingEnabled`.
  uint32_t dmrs_group_hopping;
  // Flag: `sequenceHoppingEnabled`.
  uint32_t dmrs_sequence_hopping;
  // Flag: `dmrs-WithOCC-Activated`.
  uint32_t dmrs_cover_code;
  // Flag: `ul-DMRS-IFDMA`.
  uint32_t dmrs_ifdma;
  // `nPUSCH-Identity`, 0..=509. Default `ULPHY_NONE`.
  uint32_t dmrs_n_id;
  // `nDMRS-CSH-Identity`, 0..=509. Default `ULPHY_NONE`.
  uint32_t dmrs_shift_n_id;
  // Flag: `groupHoppingDisabled`. This UE hops neither groups nor sequences, except in random access.
  uint32_t group_hopping_disabled;
  // A `ulphy_lte_hopping_mode`.
  uint32_t hopping_mode;
  // `pusch-HoppingOffset`, 0..=98.
  uint32_t hopping_offset;
  // `n-SB`, 1..=4. Default 1.
  uint32_t hopping_n_sb;
} ulphy_lte_dci_ue;

// The subframe of an LTE PUSCH.
typedef struct ulphy_lte_dci_occasion {
  // The struct's size.
  uint32_t size;
  // The system frame number, 0..=1023.
  uint32_t frame;
  // The number of an uplink subframe in that frame, 0..=9.
  uint32_t subframe;
  // Flag: the PUSCH leaves the last symbol to the SRS. See also `ulphy_lte_dci_process_shorten`.
  uint32_t srs;
} ulphy_lte_dci_occasion;

// The fields of DCI format 0 that shape the PUSCH (TS 36.212 §5.3.3.1.1).
typedef struct ulphy_lte_dci_format0 {
  // The struct's size.
  uint32_t size;
  // A `ulphy_lte_addressing`.
  uint32_t addressing;
  // Flag: frequency hopping. With allocation type 1 it is the MSB of the resource allocation instead.
  uint32_t hopping;
  // The resource block assignment: the RIV, below the 1 or 2 hopping bits if the PUSCH hops.
  uint32_t resource_assignment;
  // Flag: the resource allocation type is 1.
  uint32_t allocation_type_1;
  // I_MCS, 0..=31.
  uint32_t mcs_index;
  // Flag: the new data indicator (NDI).
  uint32_t ndi;
  // The cyclic shift field for the DM-RS, 0..=7.
  uint32_t cyclic_shift;
  // Flag: the bit for the cyclic shift field's mapping table, which asks for IFDMA.
  uint32_t ifdma;
  // A `ulphy_lte_csi_request`.
  uint32_t csi_request;
} ulphy_lte_dci_format0;

// What a HARQ process tells beside the grant.
typedef struct ulphy_lte_dci_transmission {
  // The struct's size.
  uint32_t size;
  // A `ulphy_lte_dci_kind`.
  uint32_t kind;
  // The transport block size (TBS) in bits; 0 without a transport block.
  uint32_t block_bits;
  // Flag: the PUSCH carries an aperiodic CSI report.
  uint32_t csi_report;
  // Flag: an RAR scheduled it, or it is a retransmission of Msg3. The UE then sends no SRS in this subframe.
  uint32_t random_access;
} ulphy_lte_dci_transmission;

// An LTE UE's configuration for HARQ-ACK, SR and periodic CSI on the PUCCH. The eNB keeps the same for each UE.
typedef struct ulphy_lte_feedback_ue {
  // The struct's size.
  uint32_t size;
  // The C-RNTI. Default 1.
  uint32_t rnti;
  // TDD's uplink-downlink configuration in all serving cells, 0..=6. Default `ULPHY_NONE`: FDD.
  uint32_t tdd_config;
  // Flag: the special subframe has no PDSCH, so that format 3 has no bits for it.
  uint32_t short_dwpts;
  // `deltaPUCCH-Shift`. Like the next four, each grant takes it over. Default 1.
  uint32_t delta_pucch_shift;
  // `nCS-AN`.
  uint32_t n_cs_an;
  // `nRB-CQI`. Default 1.
  uint32_t n_rb_cqi;
  // Flag: the cell's `groupHoppingEnabled`.
  uint32_t group_hopping;
  // `nPUCCH-Identity`. Default `ULPHY_NONE`.
  uint32_t n_id;
  // A `ulphy_lte_feedback_mode`.
  uint32_t mode;
  // The configured serving cells, 1..=5. Default 1.
  uint32_t serving_cells;
  // Flags: each cell's transmission mode has two transport blocks.
  uint32_t two_transport_blocks[5];
  // N_PUCCH^(1) (`n1PUCCH-AN`), 0..=2047.
  uint32_t n1_pucch_an;
  // The two lists of `n1PUCCH-AN-CS-List`, by the TPC field of the secondary cell's PDCCH.
  uint32_t n1_pucch_an_cs[2][4];
  // `n3PUCCH-AN-List`, by the TPC field.
  uint32_t n3_pucch_an[4];
  // `sr-PUCCH-ResourceIndex`, 0..=2047. Default `ULPHY_NONE`: no SR.
  uint32_t sr_resource;
  // `cqi-PUCCH-ResourceIndex`, 0..=1185. Default `ULPHY_NONE`: no periodic CSI.
  uint32_t cqi_resource;
  // Flag: `simultaneousAckNackAndCQI`.
  uint32_t simultaneous_ack_nack_and_cqi;
  // Flag: `simultaneousAckNackAndCQI-Format3`.
  uint32_t simultaneous_ack_nack_and_cqi_format3;
} ulphy_lte_feedback_ue;

// An uplink subframe in which LTE's UCI goes on the PUCCH, with what is due in it besides HARQ-ACK.
typedef struct ulphy_lte_feedback_occasion {
  // The struct's size.
  uint32_t size;
  // The subframe's number in its frame, 0..=9.
  uint32_t subframe;
  // On an SR occasion, 1 for a positive SR and 0 for a negative one. Default `ULPHY_NONE`: no occasion.
  uint32_t sr;
  // The bits of the periodic CSI report that is due, 0..=11; 0 if there is none.
  uint32_t cqi_bits;
  // Flag: formats 1, 1a, 1b and 3 are shortened in this subframe, for the SRS.
  uint32_t srs;
} ulphy_lte_feedback_occasion;

// A PDSCH that an LTE UE detected, or a PDCCH that releases SPS, which counts as one decoded transport block. Start
// from zeros: as an item of arrays, it has no `size`.
typedef struct ulphy_lte_assignment {
  // The serving cell of the PDSCH, counted in the order of RRC's indices: 0 is the primary cell.
  uint32_t serving_cell;
  // The downlink subframe's number in its frame, 0..=9.
  uint32_t subframe;
  // A `ulphy_lte_pdsch_scheduling`.
  uint32_t scheduling;
  // With a PDCCH on the primary cell: n_CCE, its first CCE.
  uint32_t cce;
  // With SPS: the entry of `n1PUCCH-AN-PersistentList` that the activation chose, 0..=2047.
  uint32_t resource;
  // The DCI's DAI field, 0..=3, where 0 stands for the first assignment.
  uint32_t dai;
  // The DCI's TPC field, 0..=3.
  uint32_t tpc;
  // Flag: the first or only transport block was decoded.
  uint32_t ack;
  // Flag: there is a second transport block.
  uint32_t second_block;
  // Flag: that was decoded.
  uint32_t second_ack;
} ulphy_lte_assignment;

// One LTE PUCCH.
typedef struct ulphy_lte_pucch_grant {
  // The struct's size.
  uint32_t size;
  // The subframe's number in its frame, 0..=9.
  uint32_t subframe;
  // The C-RNTI, which scrambles formats 2 to 3. Default 1.
  uint32_t rnti;
  // A `ulphy_lte_pucch_format`.
  uint32_t format;
  // The resource index: n_PUCCH^(1), n_PUCCH^(2) or n_PUCCH^(3), by the format's number.
  uint32_t resource;
  // `deltaPUCCH-Shift`, 1..=3. Default 1.
  uint32_t delta_pucch_shift;
  // N_cs^(1) (`nCS-AN`), 0..=7, a multiple of `delta_pucch_shift`.
  uint32_t n_cs_an;
  // N_RB^(2) (`nRB-CQI`), 0..=98. Default 1.
  uint32_t n_rb_cqi;
  // Flag: the cell's `groupHoppingEnabled`.
  uint32_t group_hopping;
  // `nPUCCH-Identity`, 0..=503. Default `ULPHY_NONE`: the cell's identity.
  uint32_t n_id;
  // Flag: the shortened format 1, 1a, 1b or 3, which leaves the last symbol to the SRS.
  uint32_t srs;
  // The bits of HARQ-ACK. Default `ULPHY_NONE`: 1 in formats 1a and 2a, 2 in formats 1b and 2b, else 0.
  uint32_t ack_bits;
  // Flag: format 3 has a bit for the SR. Formats 1a and 1b tell an SR by their resource.
  uint32_t sr_occasion;
  // The bits of the CSI report, be it CQI, PMI or RI.
  uint32_t cqi_bits;
} ulphy_lte_pucch_grant;

// Whether an LTE UE sends a PUCCH, and the members of its payload but for the CSI report.
typedef struct ulphy_lte_feedback_decision {
  // The struct's size.
  uint32_t size;
  // Flag: there is a PUCCH to send.
  uint32_t transmits;
  // Flag: the payload's `sr`.
  uint32_t sr;
  // The bytes of `ack` in use.
  uint32_t ack_len;
  // The payload's HARQ-ACK, packed MSB first.
  uint8_t ack[4];
} ulphy_lte_feedback_decision;

// What a selected channel tells the eNB. The masks differ only where a table is ambiguous.
typedef struct ulphy_lte_selection_reading {
  // The struct's size.
  uint32_t size;
  // Flag: some responses lead to this selection. If none do, it was detected in error, and the masks are 0.
  uint32_t valid;
  // A bit for each response or transport block that must have been ACK, from the LSB up.
  uint32_t acked;
  // The same for each that can have been ACK.
  uint32_t maybe_acked;
} ulphy_lte_selection_reading;

// The sizes of an LTE PUSCH.
typedef struct ulphy_lte_pusch_info {
  // The struct's size.
  uint32_t size;
  // The REs of the grid that the transmitter needs: ports × symbols × subcarriers.
  uint32_t grid_len;
  // The number of PRBs that are transmitted.
  uint32_t prbs;
  // The layers of both codewords.
  uint32_t layers;
  // N_symb^PUSCH.
  uint32_t data_symbols;
  // Flag: the PUSCH has a DM-RS of its own. Some subslots and UpPTS have none.
  uint32_t has_dmrs;
  // The TBS of each codeword in bits: a multiple of 8.
  uint32_t block_bits[2];
  // C, the code blocks of each codeword.
  uint32_t code_blocks[2];
  // G, the coded UL-SCH bits of each codeword.
  uint32_t data_bits[2];
  // The bits of each codeword after the interleaver.
  uint32_t codeword_bits[2];
  // The planes of the transmitter's grid: the antenna ports with precoding, or else the layers.
  uint32_t ports;
  // The lowest PRB in each slot, after any frequency hopping.
  uint32_t lowest_prbs[2];
} ulphy_lte_pusch_info;

// The bits of an LTE PUSCH. Each length is the field's size in the plan, rounded up to whole bytes.
typedef struct ulphy_lte_pusch_payload {
  // The struct's size.
  uint32_t size;
  // The transport block of codeword 0.
  const uint8_t *data;
  // Its length in bytes.
  size_t data_len;
  // The transport block of codeword 1.
  const uint8_t *second_data;
  // Its length in bytes.
  size_t second_data_len;
  // HARQ-ACK.
  const uint8_t *ack;
  // Its length in bytes.
  size_t ack_len;
  // RI or CRI.
  const uint8_t *ri;
  // Its length in bytes.
  size_t ri_len;
  // CQI and PMI.
  const uint8_t *cqi;
  // Its length in bytes.
  size_t cqi_len;
} ulphy_lte_pusch_payload;

// One preamble on one LTE PRACH occasion.
typedef struct ulphy_lte_prach_grant {
  // The struct's size.
  uint32_t size;
  // The subframe in which it starts, 0..=9; in format 4, 1 or 6.
  uint32_t subframe;
  // The preamble format, 0..=4.
  uint32_t format;
  // n_PRB^RA, the first of its six PRBs.
  uint32_t prb_start;
  // The logical index of the cell's first root, 0..=837; up to 137 in format 4.
  uint32_t root_sequence_index;
  // `zeroCorrelationZoneConfig`, 0..=15; up to 14 in type A, 12 in type B and 6 in format 4.
  uint32_t zero_correlation_zone;
  // A `ulphy_restricted_set`. Format 4 is unrestricted.
  uint32_t restricted_set;
  // The preamble's index, 0..=63. A receiver searches for all of them, whichever this is.
  uint32_t preamble;
} ulphy_lte_prach_grant;

// The sizes and the sequence of an LTE PRACH.
typedef struct ulphy_lte_prach_info {
  // The struct's size.
  uint32_t size;
  // The subframes that the preamble lies in. Each has 15 × `fft_size` samples.
  uint32_t subframes;
  // N_ZC, the length of the sequence.
  uint32_t sequence_len;
  // u, the preamble's physical root.
  uint32_t root;
  // C_v, its cyclic shift.
  uint32_t cyclic_shift;
  // N_CS, the step between cyclic shifts.
  uint32_t n_cs;
  // How many roots the cell's 64 preambles take.
  uint32_t roots;
} ulphy_lte_prach_info;

// What places an LTE cell's PRACH occasions (TS 36.211 §5.7.1).
typedef struct ulphy_lte_prach_schedule {
  // The struct's size.
  uint32_t size;
  // `prach-ConfigIndex`, 0..=63.
  uint32_t config_index;
  // `prach-FreqOffset`, in PRBs. Format 4 lies at the cell's edges, whatever this is.
  uint32_t frequency_offset;
  // TDD's uplink-downlink configuration, 0..=6. Default `ULPHY_NONE`: FDD.
  uint32_t tdd_config;
} ulphy_lte_prach_schedule;

// The PRACH occasions that start in one subframe, by rising f_RA.
typedef struct ulphy_lte_prach_occasions {
  // The struct's size.
  uint32_t size;
  // The system frame number.
  uint32_t frame;
  // The subframe.
  uint32_t subframe;
  // The preamble format.
  uint32_t format;
  // How many occasions there are: up to one in FDD, and six in TDD.
  uint32_t count;
  // n_PRB^RA of each.
  uint32_t prb_start[6];
  // The place of each among the frame's resources, to which a PRACH mask index refers.
  uint32_t resource_index[6];
} ulphy_lte_prach_occasions;

// The sizes and the place of an LTE PUCCH.
typedef struct ulphy_lte_pucch_info {
  // The struct's size.
  uint32_t size;
  // The REs of the grid that the transmitter needs: symbols × subcells.
  uint32_t grid_len;
  // The PRB in each of the two slots.
  uint32_t prb[2];
  // The scrambled bits: 20 in formats 2 to 2b, 48 in format 3, else 0.
  uint32_t codeword_bits;
} ulphy_lte_pucch_info;

// The bits of an LTE PUCCH. Each length is the field's size in the plan, rounded up to whole bytes.
typedef struct ulphy_lte_pucch_payload {
  // The struct's size.
  uint32_t size;
  // Flag: a positive scheduling request, in format 1 or on an `sr_occasion` of format 3.
  uint32_t sr;
  // HARQ-ACK.
  const uint8_t *ack;
  // Its length in bytes.
  size_t ack_len;
  // The CSI report.
  const uint8_t *cqi;
  // Its length in bytes.
  size_t cqi_len;
} ulphy_lte_pucch_payload;

// One UE's SRS, and the subframe to plan it for. The defaults give an aperiodic SRS on one port in FDD: set
// `freq_hopping_c_srs`, and for a periodic one `config_index`, `frame` and `subframe`.
typedef struct ulphy_lte_srs_grant {
  // The struct's size.
  uint32_t size;
  // The system frame number, 0..=1023.
  uint32_t frame;
  // The subframe's number in its frame, 0..=9.
  uint32_t subframe;
  // `srs-ConfigIndex` of a periodic SRS, 0..=644; up to 636 in FDD. Default `ULPHY_NONE`: aperiodic, without hopping.
  uint32_t config_index;
  // In place of that, `srs-ConfigIndexAp`: up to 16 in FDD, and 1 to 24 in TDD. Default `ULPHY_NONE`. Without either
  // index, the SRS takes the last symbol that it can have in `subframe`.
  uint32_t config_index_ap;
  // `srs-AntennaPort`: 1, 2 or, with a comb of 2, 4. Default 1.
  uint32_t nrof_srs_ports;
  // `freqDomainPosition`, 0..=23.
  uint32_t freq_domain_position;
  // `srs-BandwidthConfig`, 0..=7. Its widest bandwidth must fit into the cell.
  uint32_t freq_hopping_c_srs;
  // `srs-Bandwidth`, 0..=3.
  uint32_t freq_hopping_b_srs;
  // `srs-HoppingBandwidth`, 0..=3. A periodic SRS hops if this is less than `freq_hopping_b_srs`.
  uint32_t freq_hopping_b_hop;
  // `transmissionCombNum`: 2 or 4. Default 2.
  uint32_t transmission_comb_size;
  // `transmissionComb`, below the comb's size.
  uint32_t transmission_comb_comb_offset;
  // `cyclicShift`, 0..=11; up to 7 on a comb of 2.
  uint32_t transmission_comb_cyclic_shift;
  // Flag: `groupHoppingEnabled`.
  uint32_t group_hopping;
  // Flag: `sequenceHoppingEnabled`.
  uint32_t sequence_hopping;
  // `groupAssignmentPUSCH`, 0..=29.
  uint32_t delta_ss;
  // `srs-VirtualCellID`, 0..=503. Default `ULPHY_NONE`: the cell's identity.
  uint32_t n_id;
  // TDD's uplink-downlink configuration, 0..=6. Default `ULPHY_NONE`: FDD, where the next four keep their defaults.
  uint32_t tdd_config;
  // The symbols of UpPTS by `specialSubframePatterns`, 1..=2. Default 1.
  uint32_t uppts_symbols;
  // `srs-UpPtsAdd`: 0, 2 or 4 symbols before those. If there are any, the SRS uses them alone.
  uint32_t uppts_additional_symbols;
  // Flag: `srs-MaxUpPts`.
  uint32_t uppts_max_up_pts;
  // N_RA, the PRACH resources of format 4 in this UpPTS, 0..=6. An SRS that would overlap them is not sent.
  uint32_t uppts_n_ra;
} ulphy_lte_srs_grant;

// The place and the sizes of an LTE SRS.
typedef struct ulphy_lte_srs_info {
  // The struct's size.
  uint32_t size;
  // The REs of the grid that the transmitter needs: ports × symbols × subcarriers.
  uint32_t grid_len;
  // The antenna ports.
  uint32_t ports;
  // The subframes after which this one's place in the schedule comes again.
  uint32_t period;
  // The REs of one port in one symbol.
  uint32_t sequence_length;
  // The symbols that sound: 0, 1, or in UpPTS 2.
  uint32_t srs_symbols;
  // The number of each in the subframe.
  uint32_t symbol[2];
  // The lowest PRB of each.
  uint32_t prb_start[2];
  // The PRBs of each.
  uint32_t prbs[2];
} ulphy_lte_srs_info;

// When an LTE cell and one of its UEs sound.
typedef struct ulphy_lte_srs_config {
  // The struct's size.
  uint32_t size;
  // The cell's `srs-BandwidthConfig`, 0..=7.
  uint32_t c_srs;
  // The cell's `srs-SubframeConfig`, 0..=14; up to 13 in TDD.
  uint32_t subframe_config;
  // Flag: the cell's `ackNackSRS-SimultaneousTransmission`.
  uint32_t simultaneous_ack_nack;
  // TDD's uplink-downlink configuration, 0..=6. Default `ULPHY_NONE`: FDD.
  uint32_t tdd_config;
  // As in `ulphy_lte_srs_grant`. Default 1.
  uint32_t uppts_symbols;
  // As in `ulphy_lte_srs_grant`.
  uint32_t uppts_additional_symbols;
  // The UE's `srs-ConfigIndex`. Default `ULPHY_NONE`: it has no periodic SRS.
  uint32_t config_index;
  // The UE's `srs-ConfigIndexAp`. Default `ULPHY_NONE`: it has no aperiodic SRS.
  uint32_t config_index_ap;
  // Flag: the UE has several timing advance groups (TAGs).
  uint32_t multiple_tags;
} ulphy_lte_srs_config;

// What a UE has to send in one subframe. A PUSCH or a PUCCH needs an uplink subframe.
typedef struct ulphy_lte_srs_subframe {
  // The struct's size.
  uint32_t size;
  // The system frame number, 0..=1023.
  uint32_t frame;
  // The subframe's number in its frame, 0..=9.
  uint32_t subframe;
  // Flag: a DCI at least 4 subframes ago requested an SRS, and no UE-specific aperiodic SRS subframe has come since
  // that time was up.
  uint32_t aperiodic_pending;
  // The first PRB of its PUSCH.
  uint32_t pusch_prb_start;
  // The PRBs of its PUSCH; 0 if it has none, and then the other `pusch_` members keep their defaults.
  uint32_t pusch_prb_count;
  // The first PRB in the second slot, or of the second cluster. Default `ULPHY_NONE`: as `pusch_prb_start`.
  uint32_t pusch_second_prb_start;
  // The PRBs there. Default `ULPHY_NONE`: as `pusch_prb_count`.
  uint32_t pusch_second_prb_count;
  // Flag: the PUSCH follows a random access response grant, or is a retransmission of such a PUSCH (Msg3).
  uint32_t pusch_random_access;
  // A `ulphy_srs_pucch`.
  uint32_t pucch;
} ulphy_lte_srs_subframe;

// What an LTE subframe carries.
typedef struct ulphy_lte_srs_decision {
  // The struct's size.
  uint32_t size;
  // Flag: it is a cell-specific SRS subframe.
  uint32_t cell_subframe;
  // Flag: it is a UE-specific periodic SRS subframe.
  uint32_t periodic_subframe;
  // Flag: it is a UE-specific aperiodic SRS subframe, whether an SRS was requested or not.
  uint32_t aperiodic_subframe;
  // A `ulphy_srs_trigger`: the SRS to plan and send. In UpPTS, the PRACH may still leave its plan no symbol.
  uint32_t srs;
  // Flag: an SRS was due, but gives way to the PUCCH or to Msg3.
  uint32_t srs_dropped;
  // Flag: the PUSCH leaves its last symbol out. It is the `srs` of its grant.
  uint32_t pusch_shortened;
  // Flag: the PUCCH takes its shortened format. It is the `srs` of its grant.
  uint32_t pucch_shortened;
  // Flag: the PUCCH gives way to an aperiodic SRS.
  uint32_t pucch_dropped;
  // The first PRB of the cell-specific SRS bandwidth in an uplink subframe.
  uint32_t cell_prb_start;
  // Its PRBs.
  uint32_t cell_prb_count;
} ulphy_lte_srs_decision;

// The sizes of a modulator or demodulator.
typedef struct ulphy_ofdm_info {
  // The struct's size.
  uint32_t size;
  // The samples in a symbol without its cyclic prefix.
  uint32_t fft_size;
  // The samples in this NR slot or LTE subframe.
  uint32_t slot_samples;
  // The samples in the longest slot. Slots differ at 60 and 120 kHz.
  uint32_t max_slot_samples;
  // The samples in a second.
  double sample_rate_hz;
} ulphy_ofdm_info;

// The CP extension of an NR transmission's first symbol, on shared spectrum (TS 38.211 §5.3.1).
typedef struct ulphy_nr_extension {
  // The struct's size.
  uint32_t size;
  // Flag: the PUSCH is on a configured grant, where the extension depends on `index` alone.
  uint32_t configured_grant;
  // 0..=3 from a DCI, or 0..=6 on a configured grant.
  uint32_t index;
  // The timing advance T_TA in units of T_c.
  uint32_t timing_advance_tc;
  // `cp-ExtensionC2`, 1..=28, and from 2 at 60 kHz. Default `ULPHY_NONE`: not configured.
  uint32_t c2;
  // `cp-ExtensionC3`, likewise, but from 2 at 30 kHz and from 3 at 60 kHz.
  uint32_t c3;
} ulphy_nr_extension;

// The sizes of an interleaver's matrix and buffers, in entries.
typedef struct ulphy_lte_interleaver_sizes {
  // The struct's size.
  uint32_t size;
  // The rows, one for each subcarrier.
  uint32_t rows;
  // The columns, one for each data symbol.
  uint32_t columns;
  // UL-SCH, after any CQI that precedes it.
  uint32_t data;
  // RI or CRI.
  uint32_t ri;
  // HARQ-ACK.
  uint32_t ack;
  // The UCI that is confined to some of the columns: CQI in partial mode 1, or AUL-UCI.
  uint32_t confined;
} ulphy_lte_interleaver_sizes;

// The symbols of an NR PUSCH, and the REs that its UCI takes. Symbols count from the PUSCH's first.
typedef struct ulphy_nr_demand {
  // The struct's size.
  uint32_t size;
  // 1..=14. Default 14.
  uint32_t symbols_count;
  // The REs of each symbol, without those of DM-RS and PT-RS.
  uint32_t elements[14];
  // Bit l is 1 if symbol l has DM-RS.
  uint32_t dmrs_symbols;
  // The symbol that starts the second hop. Default `ULPHY_NONE`: no hopping.
  uint32_t second_hop;
  // The REs reserved for up to 2 bits of HARQ-ACK. Default `ULPHY_NONE`: HARQ-ACK does not puncture.
  uint32_t reserved;
  // Q′ of HARQ-ACK or CG-UCI.
  uint32_t ack;
  // Q′ of CSI part 1.
  uint32_t csi1;
  // Q′ of CSI part 2.
  uint32_t csi2;
  // Flag: there is no UL-SCH.
  uint32_t control_only;
} ulphy_nr_demand;

// The sizes of a multiplexer's buffers in REs, including the REs that HARQ-ACK punctures.
typedef struct ulphy_nr_multiplexer_sizes {
  // The struct's size.
  uint32_t size;
  // The multiplexed codeword.
  uint32_t codeword;
  // UL-SCH.
  uint32_t data;
  // HARQ-ACK or CG-UCI.
  uint32_t ack;
  // CSI part 1.
  uint32_t csi1;
  // CSI part 2.
  uint32_t csi2;
} ulphy_nr_multiplexer_sizes;

// The sequences of one symbol.
typedef struct ulphy_nr_sequence {
  // The struct's size.
  uint32_t size;
  // The sequence group u, 0..=29.
  uint32_t group;
  // The first PRB's cyclic shift, 0..=11.
  uint32_t shift;
  // The step of the cyclic shift from one PRB to the next, 0..=11. Default 5, the standard's.
  uint32_t step;
  // The distance between the interlace's PRBs: M in a grid. Default 1, for a buffer that holds those PRBs alone.
  uint32_t spacing;
} ulphy_nr_sequence;

// How a pipeline is built. Constructors take null for the defaults.
typedef struct ulphy_pipeline_config {
  // The struct's size.
  uint32_t size;
  // A `ulphy_format`.
  uint32_t format;
  // How many samples before its air time the radio must have a sample.
  uint32_t lead;
  // The slots that may wait for the worker, 1..=1024. Default 8.
  uint32_t queue_depth;
  // The sample buffers, 1..=1024. Default 4.
  uint32_t buffers;
  // The layers of every burst, 1..=4. Default 1.
  uint32_t layers;
  // The transmissions in a slot, 1..=64. Default 8.
  uint32_t max_transmissions;
  // The bytes of a slot's payloads. Default `ULPHY_NONE`: enough for any code rate below 1.
  uint32_t max_payload_bytes;
  // A `ulphy_isa`.
  uint32_t isa;
} ulphy_pipeline_config;

// Returns the number of the sample that is on the air now. It never runs backwards, and may wrap. Every end of a
// pipeline calls it from its own thread, so it must be cheap and thread-safe. It must not throw or call the pipeline.
typedef uint64_t (*ulphy_clock)(void *context);

// The three ends of one carrier's pipeline. Each may have a thread of its own, and is freed by itself.
typedef struct ulphy_pipeline {
  // The stack's end.
  ulphy_submitter *submitter;
  // Plans and encodes.
  ulphy_worker *worker;
  // The radio's end.
  ulphy_radio *radio;
} ulphy_pipeline;

// An NR slot or LTE subframe, tied to the pipeline's clock.
typedef struct ulphy_slot_time {
  // The system frame number, 0..=1023.
  uint32_t frame;
  // The number of the slot or subframe in its frame.
  uint32_t slot;
  // The clock's reading at its first sample.
  uint64_t air_time;
} ulphy_slot_time;

// What a worker's thread asks of the system.
typedef struct ulphy_thread_config {
  // The struct's size.
  uint32_t size;
  // The core to stay on. Default `ULPHY_NONE`.
  uint32_t core;
  // A `SCHED_FIFO` priority, 1..=99. Default `ULPHY_NONE`.
  uint32_t priority;
  // Flag: lock all that the whole process has mapped into memory.
  uint32_t lock_memory;
  // The microseconds for which an idle worker sleeps. Default 50; 0 spins, and takes a whole core.
  uint32_t park_us;
} ulphy_thread_config;

// A finished slot, and the readings of the clock at which its signal may start.
typedef struct ulphy_offer {
  // The struct's size.
  uint32_t size;
  // The slot.
  ulphy_slot_time time;
  // The start that was granted.
  uint64_t first_start;
  // The latest start: the second slot in LTE's partial mode 1, the end of NR's CP extension, or `first_start`.
  uint64_t last_start;
} ulphy_offer;

// A slot's samples from its start on. They are lent until the radio's next poll, take or free.
typedef struct ulphy_burst {
  // The struct's size.
  uint32_t size;
  // The pipeline's layers.
  uint32_t layers;
  // The slot.
  ulphy_slot_time time;
  // The air time of the first sample.
  uint64_t start;
  // The samples of each layer.
  size_t len;
  // Each layer in `ULPHY_FORMAT_CF32`, else null.
  const ulphy_cf32 *cf32[4];
  // Each layer in `ULPHY_FORMAT_CI16`, else null.
  const int16_t *ci16[4];
} ulphy_burst;

// A pipeline's counts. Each slot that was submitted is sent, in flight, or dropped for one cause.
typedef struct ulphy_counters {
  // The struct's size.
  uint32_t size;
  // Submitted, whether accepted or not.
  uint64_t submitted;
  // Taken by the radio in time.
  uint64_t sent;
  // Queued, being encoded or waiting for the radio.
  uint64_t in_flight;
  // Dropped: its deadline had passed when it was submitted.
  uint64_t submitted_late;
  // Dropped: the queue had no room.
  uint64_t queue_full;
  // Dropped: the worker did not finish it in time.
  uint64_t worker_late;
  // Dropped: LBT found the channel busy at every starting position.
  uint64_t channel_busy;
  // Dropped: a grant or the air time was refused.
  uint64_t refused;
  // Dropped: the radio took it, or gave back a buffer, too late.
  uint64_t radio_missed;
  // Dropped: the pipeline stopped first.
  uint64_t stopped;
} ulphy_counters;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Why this thread's last failed call failed, in UTF-8: the value, what is allowed and the clause. It is never null,
// and stays until the thread's next failure.
const char *ulphy_error_message(void);

// The argument or member at fault in that call, such as "prb_count". It may name a group of them, such as "dmrs", or
// be empty.
const char *ulphy_error_field(void);

// The library's version, such as "0.1.0".
const char *ulphy_version(void);

// The `ulphy_isa` that `ULPHY_ISA_BEST` stands for on this CPU.
uint32_t ulphy_best_isa(void);

// Allocates a soft buffer for a TBS of up to `max_block_bits`. It takes 4 to 6 bytes for each bit.
ulphy_status ulphy_harq_new(uint32_t max_block_bits, ulphy_harq **harq);

// Frees a HARQ buffer.
void ulphy_harq_free(ulphy_harq *harq);

// Flushes the soft buffer, as when the NDI toggles.
ulphy_status ulphy_harq_clear(ulphy_harq *harq);

// Builds a decoder of NR's code blocks. It reads the option `isa`; the limit on iterations is the receiver's.
ulphy_status ulphy_nr_decoder_new(const ulphy_options *options, ulphy_decoder **decoder);

// The same for LTE.
ulphy_status ulphy_lte_decoder_new(const ulphy_options *options, ulphy_decoder **decoder);

// Frees a decoder.
void ulphy_decoder_free(ulphy_decoder *decoder);

// Combines and decodes code block `index` of the transport block that a `_begin_data` has begun in `harq`. `passed`
// gets a flag: its CRC has passed, now or in an earlier transmission.
//
// Several threads may call this at once, each with its own `decoder`, in any order and once for each index. Each call
// reads the receiver, which no thread may use or free meanwhile.
ulphy_status ulphy_decode_code_block(const ulphy_harq *harq,
                                     uint32_t index,
                                     ulphy_decoder *decoder,
                                     uint32_t *passed);

// The same, but it only combines the LLRs, which is far quicker. That keeps them for the retransmission when the
// transport block is already lost or out of time.
ulphy_status ulphy_combine_code_block(const ulphy_harq *harq, uint32_t index, ulphy_decoder *decoder);

// Once those calls have returned, joins the code blocks into `block_bits` / 8 bytes and checks the transport block's
// CRC. A code block that no thread took counts as failed, unless it had passed before, and keeps its earlier LLRs.
ulphy_status ulphy_finish_data(ulphy_harq *harq,
                               uint8_t *data,
                               size_t data_len,
                               ulphy_block_outcome *outcome);

// Allocates an empty plan.
ulphy_status ulphy_nr_pusch_plan_new(ulphy_nr_pusch_plan **plan);

// Frees a plan.
void ulphy_nr_pusch_plan_free(ulphy_nr_pusch_plan *plan);

// Checks and plans `grant`. A failure leaves the plan empty, so that an old grant is never used by mistake.
ulphy_status ulphy_nr_pusch_plan_set(ulphy_nr_pusch_plan *plan,
                                     const ulphy_nr_carrier *carrier,
                                     const ulphy_nr_pusch_grant *grant);

// Gives the plan's sizes.
ulphy_status ulphy_nr_pusch_plan_info(const ulphy_nr_pusch_plan *plan, ulphy_nr_pusch_info *info);

// Gives the resources of the UCI type `control`: `ULPHY_ACK` with any CG-UCI, `ULPHY_CSI1` or `ULPHY_CSI2`.
ulphy_status ulphy_nr_pusch_plan_share(const ulphy_nr_pusch_plan *plan,
                                       uint32_t control,
                                       ulphy_share *share);

// Computes TBS_LBRM (TS 38.212 §5.4.2.1) from the widest bandwidth part, the most layers, and `ULPHY_QAM64` or
// `ULPHY_QAM256`.
ulphy_status ulphy_nr_limited_buffer_bits(uint32_t max_prbs,
                                          uint32_t max_layers,
                                          uint32_t max_modulation,
                                          uint32_t *bits);

// Builds a transmitter. It reads the options `isa` and `max_layers`.
ulphy_status ulphy_nr_pusch_tx_new(const ulphy_nr_carrier *carrier,
                                   const ulphy_options *options,
                                   ulphy_nr_pusch_tx **tx);

// Frees a transmitter.
void ulphy_nr_pusch_tx_free(ulphy_nr_pusch_tx *tx);

// Writes the channel and its reference signals into `grid`, whose length is the plan's `grid_len`. It writes every RE
// of the allocation and no other, so channels can share a grid; the caller clears it.
ulphy_status ulphy_nr_pusch_transmit(ulphy_nr_pusch_tx *tx,
                                     const ulphy_nr_pusch_plan *plan,
                                     const ulphy_nr_pusch_payload *payload,
                                     ulphy_cf32 *grid,
                                     size_t grid_len);

// Writes the codeword after scrambling, for comparing with another implementation: `codeword_bits`, in whole bytes.
ulphy_status ulphy_nr_pusch_codeword(ulphy_nr_pusch_tx *tx,
                                     const ulphy_nr_pusch_plan *plan,
                                     const ulphy_nr_pusch_payload *payload,
                                     uint8_t *bytes,
                                     size_t bytes_len);

// Builds a receiver. It reads the options `isa`, `antennas`, `max_layers` and `max_iterations`.
ulphy_status ulphy_nr_pusch_rx_new(const ulphy_nr_carrier *carrier,
                                   const ulphy_options *options,
                                   ulphy_nr_pusch_rx **rx);

// Frees a receiver.
void ulphy_nr_pusch_rx_free(ulphy_nr_pusch_rx *rx);

// Estimates the channel and demodulates. `grid` holds one slot for each antenna, at any gain. `measurements` may be
// null. The UCI and data are then decoded on request and in any order, until the next receive.
ulphy_status ulphy_nr_pusch_receive(ulphy_nr_pusch_rx *rx,
                                    const ulphy_nr_pusch_plan *plan,
                                    const ulphy_cf32 *grid,
                                    size_t grid_len,
                                    ulphy_measurements *measurements);

// Decodes the UCI type `control`: `ULPHY_ACK`, `ULPHY_CSI1` or `ULPHY_CSI2`. `bytes_len` is its payload size, rounded
// up to whole bytes.
ulphy_status ulphy_nr_pusch_decode_control(ulphy_nr_pusch_rx *rx,
                                           uint32_t control,
                                           uint8_t *bytes,
                                           size_t bytes_len,
                                           ulphy_verdict *verdict);

// Sets the size of CSI part 2, which follows from the decoded part 1. That moves the UL-SCH's REs, so decode the data
// afterwards.
ulphy_status ulphy_nr_pusch_set_csi2_bits(ulphy_nr_pusch_rx *rx, uint32_t bits);

// Decodes the CG-UCI; do so before the data. Unless the verdict is `ULPHY_FAILED`, it overwrites the members of
// `grant` that CG-UCI carries: `rv`, the HARQ process, the NDI and the COT sharing information.
ulphy_status ulphy_nr_pusch_decode_cg_uci(ulphy_nr_pusch_rx *rx,
                                          ulphy_nr_pusch_grant *grant,
                                          ulphy_verdict *verdict);

// Decodes the transport block into `block_bits` / 8 bytes. Unless `harq` is null, this transmission's LLRs are
// combined with those in the soft buffer and stored there.
ulphy_status ulphy_nr_pusch_decode_data(ulphy_nr_pusch_rx *rx,
                                        ulphy_harq *harq,
                                        uint8_t *data,
                                        size_t data_len,
                                        ulphy_block_outcome *outcome);

// The first stage of `_decode_data`, for several threads: begins the transport block in `harq`, and gives its number
// of `code_blocks`. Go on with `ulphy_decode_code_block` and `ulphy_finish_data`. Any other call on `rx` or `harq`
// before that abandons it, so decode the UCI first. Clear `harq` beforehand unless this is a retransmission.
ulphy_status ulphy_nr_pusch_begin_data(ulphy_nr_pusch_rx *rx, ulphy_harq *harq, uint32_t *code_blocks);

// Points `llrs` to the UL-SCH's G LLRs, descrambled and demultiplexed, in quarters of a nat. They are valid until the
// next call on `rx`.
ulphy_status ulphy_nr_pusch_data_llrs(ulphy_nr_pusch_rx *rx, const int8_t **llrs, size_t *llrs_len);

// The first stage of `ulphy_nr_pusch_receive`: estimates the channel, the interference and the offsets from the DM-RS.
// `hints` and `measurements` may be null. `ulphy_nr_pusch_equalize` and `ulphy_nr_pusch_demap` follow, in that order.
ulphy_status ulphy_nr_pusch_estimate(ulphy_nr_pusch_rx *rx,
                                     const ulphy_nr_pusch_plan *plan,
                                     const ulphy_cf32 *grid,
                                     size_t grid_len,
                                     const ulphy_hints *hints,
                                     ulphy_measurements *measurements);

// Equalises the transmission that was just estimated, from the same `grid`. `measurements`, which may be null, gains the
// EVM and the SINR after equalisation, and the CFO where only the data shows it.
ulphy_status ulphy_nr_pusch_equalize(ulphy_nr_pusch_rx *rx,
                                     const ulphy_cf32 *grid,
                                     size_t grid_len,
                                     ulphy_measurements *measurements);

// Turns the symbols that were just equalised into LLRs. The UCI and data can then be decoded.
ulphy_status ulphy_nr_pusch_demap(ulphy_nr_pusch_rx *rx);

// Writes the estimated channel in `symbol` of the slot, ordered by antenna, layer and allocated subcarrier. It includes
// any precoding, the timing offset and the CFO's phase.
ulphy_status ulphy_nr_pusch_channel(const ulphy_nr_pusch_rx *rx,
                                    uint32_t symbol,
                                    ulphy_cf32 *response,
                                    size_t response_len);

// Writes the covariance of noise and interference across the antennas, row by row, in `symbol` on the allocation's `prb`.
ulphy_status ulphy_nr_pusch_covariance(const ulphy_nr_pusch_rx *rx,
                                       uint32_t symbol,
                                       uint32_t prb,
                                       ulphy_cf32 *covariance,
                                       size_t covariance_len);

// Writes the equalised modulation symbols, unbiased and in the codeword's order, and the linear SINR of each. `len` is
// the codeword's bits over Q_m.
ulphy_status ulphy_nr_pusch_symbols(const ulphy_nr_pusch_rx *rx, ulphy_cf32 *points, float *sinr, size_t len);

// Writes the grant of `occasion`, which lies `offsets[occasion]` slots after that of `grant`. `sent` gets 1, or 0 if the
// occasion is omitted or before `start`; `slot_grant` is then left as it was.
//
// Plan, send, submit or receive `slot_grant` as any other. Its payload has only the UCI whose size is not 0 in it. To
// combine the slots, pass one soft buffer to each `ulphy_nr_pusch_decode_data`, and stop once the block has passed.
ulphy_status ulphy_nr_pusch_repeat(const ulphy_nr_carrier *carrier,
                                   const ulphy_nr_pusch_grant *grant,
                                   const ulphy_nr_pusch_repetition *repetition,
                                   uint32_t occasion,
                                   ulphy_nr_pusch_grant *slot_grant,
                                   uint32_t *sent);

// Allocates an empty plan.
ulphy_status ulphy_nr_pucch_plan_new(ulphy_nr_pucch_plan **plan);

// Frees a plan.
void ulphy_nr_pucch_plan_free(ulphy_nr_pucch_plan *plan);

// Checks and plans `grant`. A failure leaves the plan empty, so that an old grant is never used by mistake.
ulphy_status ulphy_nr_pucch_plan_set(ulphy_nr_pucch_plan *plan,
                                     const ulphy_nr_carrier *carrier,
                                     const ulphy_nr_pucch_grant *grant);

// Gives the plan's sizes.
ulphy_status ulphy_nr_pucch_plan_info(const ulphy_nr_pucch_plan *plan, ulphy_nr_pucch_info *info);

// Builds a transmitter. It reads the option `isa`.
ulphy_status ulphy_nr_pucch_tx_new(const ulphy_nr_carrier *carrier,
                                   const ulphy_options *options,
                                   ulphy_nr_pucch_tx **tx);

// Frees a transmitter.
void ulphy_nr_pucch_tx_free(ulphy_nr_pucch_tx *tx);

// Writes the channel and its reference signals into `grid`, whose length is the plan's `grid_len`. It writes every RE
// of the allocation and no other, so channels can share a grid; the caller clears it.
ulphy_status ulphy_nr_pucch_transmit(ulphy_nr_pucch_tx *tx,
                                     const ulphy_nr_pucch_plan *plan,
                                     const ulphy_nr_pucch_payload *payload,
                                     ulphy_cf32 *grid,
                                     size_t grid_len);

// Writes the codeword after scrambling, for comparing with another implementation: `codeword_bits`, in whole bytes.
ulphy_status ulphy_nr_pucch_codeword(ulphy_nr_pucch_tx *tx,
                                     const ulphy_nr_pucch_plan *plan,
                                     const ulphy_nr_pucch_payload *payload,
                                     uint8_t *bytes,
                                     size_t bytes_len);

// Builds a receiver. It reads the options `isa`, `antennas` and `false_alarm_rate`.
ulphy_status ulphy_nr_pucch_rx_new(const ulphy_nr_carrier *carrier,
                                   const ulphy_options *options,
                                   ulphy_nr_pucch_rx **rx);

// Frees a receiver.
void ulphy_nr_pucch_rx_free(ulphy_nr_pucch_rx *rx);

// Estimates the channel and demodulates. `grid` holds one slot for each antenna, at any gain. `measurements` may be
// null. The UCI fields are then decoded on request and in any order, until the next receive.
ulphy_status ulphy_nr_pucch_receive(ulphy_nr_pucch_rx *rx,
                                    const ulphy_nr_pucch_plan *plan,
                                    const ulphy_cf32 *grid,
                                    size_t grid_len,
                                    ulphy_measurements *measurements);

// The same with what the caller knows beforehand. `hints` may be null.
ulphy_status ulphy_nr_pucch_receive_with(ulphy_nr_pucch_rx *rx,
                                         const ulphy_nr_pucch_plan *plan,
                                         const ulphy_cf32 *grid,
                                         size_t grid_len,
                                         const ulphy_hints *hints,
                                         ulphy_measurements *measurements);

// Detects the users of many `plans` of formats 0 and 1, on any PRBs and in any order. Those that share their PRBs are
// fitted together. `hints` is empty, or has a pointer for each plan, which may be null. Until the next receive,
// `ulphy_nr_pucch_detection` gives each user's result.
ulphy_status ulphy_nr_pucch_detect_all(ulphy_nr_pucch_rx *rx,
                                       const ulphy_nr_pucch_plan *const *plans,
                                       size_t plans_len,
                                       const ulphy_hints *const *hints,
                                       size_t hints_len,
                                       const ulphy_cf32 *grid,
                                       size_t grid_len);

// Gives what `ulphy_nr_pucch_detect_all` found of `user`, an index into its `plans`: the HARQ-ACK bits on top of the
// byte `ack`, and the flag `sr`. Both are 0 if the plan lacks them, or unless the `measurements` say that the user was
// detected.
ulphy_status ulphy_nr_pucch_detection(const ulphy_nr_pucch_rx *rx,
                                      uint32_t user,
                                      uint8_t *ack,
                                      uint32_t *sr,
                                      ulphy_measurements *measurements);

// Allocates an empty combiner.
ulphy_status ulphy_nr_pucch_combiner_new(ulphy_nr_pucch_combiner **combiner);

// Frees a combiner.
void ulphy_nr_pucch_combiner_free(ulphy_nr_pucch_combiner *combiner);

// Empties a combiner for the next PUCCH.
ulphy_status ulphy_nr_pucch_combiner_clear(ulphy_nr_pucch_combiner *combiner);

// The same with what the caller knows of that PUCCH beforehand. `hints` may be null.
ulphy_status ulphy_nr_pucch_combiner_clear_with(ulphy_nr_pucch_combiner *combiner,
                                                const ulphy_hints *hints);

// As `ulphy_nr_pucch_receive`, for one slot of a repeated PUCCH. It adds the slot to `combiner`, and the UCI and the
// measurements are then those of all the slots that it holds. Leave out the slots that are known to be dropped.
ulphy_status ulphy_nr_pucch_receive_repetition(ulphy_nr_pucch_rx *rx,
                                               const ulphy_nr_pucch_plan *plan,
                                               const ulphy_cf32 *grid,
                                               size_t grid_len,
                                               ulphy_nr_pucch_combiner *combiner,
                                               ulphy_measurements *measurements);

// The same without a result, for a slot after which none is wanted.
ulphy_status ulphy_nr_pucch_add_repetition(ulphy_nr_pucch_rx *rx,
                                           const ulphy_nr_pucch_plan *plan,
                                           const ulphy_cf32 *grid,
                                           size_t grid_len,
                                           ulphy_nr_pucch_combiner *combiner);

// Sets the flag `sr` if format 0 or 1 carried a positive scheduling request, alone or on an `sr_occasion`.
ulphy_status ulphy_nr_pucch_decode_sr(ulphy_nr_pucch_rx *rx, uint32_t *sr);

// Decodes the UCI type `control`: `ULPHY_UCI` or `ULPHY_CSI2`. `bytes_len` is its payload size, rounded up to whole
// bytes.
ulphy_status ulphy_nr_pucch_decode_control(ulphy_nr_pucch_rx *rx,
                                           uint32_t control,
                                           uint8_t *bytes,
                                           size_t bytes_len,
                                           ulphy_verdict *verdict);

// Sets the size of CSI part 2, which follows from the decoded part 1. Plan with a `sizing` that does not depend on it.
ulphy_status ulphy_nr_pucch_set_csi2_bits(ulphy_nr_pucch_rx *rx, uint32_t bits);

// Gives the resource indication value (RIV) of consecutive PRBs in a bandwidth part of `bwp_size` PRBs (TS 38.214
// §6.1.2.2.2).
ulphy_status ulphy_nr_riv(uint32_t bwp_size, uint32_t prb_start, uint32_t prb_count, uint32_t *riv);

// The inverse of `ulphy_nr_riv`.
ulphy_status ulphy_nr_riv_prbs(uint32_t bwp_size, uint32_t riv, uint32_t *prb_start, uint32_t *prb_count);

// Gives the start and length indicator value (SLIV) of consecutive symbols (TS 38.214 §6.1.2.1).
ulphy_status ulphy_nr_sliv(uint32_t symbols_start, uint32_t symbols_count, uint32_t *sliv);

// The inverse of `ulphy_nr_sliv`.
ulphy_status ulphy_nr_sliv_symbols(uint32_t sliv, uint32_t *symbols_start, uint32_t *symbols_count);

// Allocates a process with an empty HARQ buffer.
ulphy_status ulphy_nr_dci_process_new(ulphy_nr_dci_process **process);

// Frees a process.
void ulphy_nr_dci_process_free(ulphy_nr_dci_process *process);

// Writes the `grant` that `dci` schedules, with its slot and without UCI. The transport block is new if the NDI has
// toggled or the buffer is empty. If `repetition` gets more than one slot, pass it to `ulphy_nr_pusch_repeat`.
ulphy_status ulphy_nr_dci_process_on_dci(ulphy_nr_dci_process *process,
                                         const ulphy_nr_carrier *carrier,
                                         const ulphy_nr_dci_ue *ue,
                                         const ulphy_nr_dci_occasion *occasion,
                                         const ulphy_nr_dci *dci,
                                         ulphy_nr_pusch_grant *grant,
                                         ulphy_nr_pusch_repetition *repetition,
                                         ulphy_nr_dci_transmission *transmission);

// The same for an RAR grant, which is always new. `temporary_c_rnti` scrambles Msg3 and its retransmissions in
// contention-based random access; without contention it is `ULPHY_NONE`.
ulphy_status ulphy_nr_dci_process_on_rar(ulphy_nr_dci_process *process,
                                         const ulphy_nr_carrier *carrier,
                                         const ulphy_nr_dci_ue *ue,
                                         const ulphy_nr_dci_occasion *occasion,
                                         const ulphy_nr_rar_grant *rar,
                                         uint32_t temporary_c_rnti,
                                         ulphy_nr_pusch_grant *grant,
                                         ulphy_nr_pusch_repetition *repetition,
                                         ulphy_nr_dci_transmission *transmission);

// Empties the HARQ buffer, as MAC does when it resets or has nothing to send.
ulphy_status ulphy_nr_dci_process_flush(ulphy_nr_dci_process *process);

// Gives `grant` these sizes of UCI, and the offsets β that `transmission` has for them.
ulphy_status ulphy_nr_dci_set_uci(const ulphy_nr_dci_transmission *transmission,
                                  uint32_t ack_bits,
                                  uint32_t csi1_bits,
                                  uint32_t csi2_bits,
                                  ulphy_nr_pusch_grant *grant);

// Splits the 27 `bits` of an RAR grant, of which the hopping flag is the MSB. `shared_spectrum` is a flag.
ulphy_status ulphy_nr_rar_grant_from_bits(uint32_t bits, uint32_t shared_spectrum, ulphy_nr_rar_grant *rar);

// The inverse of `ulphy_nr_rar_grant_from_bits`.
ulphy_status ulphy_nr_rar_grant_to_bits(const ulphy_nr_rar_grant *rar, uint32_t *bits);

// Gives the widths of a `ulphy_nr_dci_format` in a `ulphy_nr_search_space`, on the carrier's active bandwidth part.
ulphy_status ulphy_nr_dci_field_widths(const ulphy_nr_carrier *carrier,
                                       const ulphy_nr_dci_ue *ue,
                                       uint32_t format,
                                       uint32_t search_space,
                                       ulphy_nr_dci_widths *widths);

// Rewrites a `dci` that was read with the `active` bandwidth part's widths for the other part that it indicates
// (TS 38.213 §12). Each field keeps its LSBs, or gains zeros on top.
ulphy_status ulphy_nr_dci_switch_bwp(ulphy_nr_dci *dci,
                                     const ulphy_nr_dci_widths *active,
                                     const ulphy_nr_dci_widths *indicated);

// Allocates an empty plan.
ulphy_status ulphy_nr_srs_plan_new(ulphy_nr_srs_plan **plan);

// Frees a plan.
void ulphy_nr_srs_plan_free(ulphy_nr_srs_plan *plan);

// Checks and plans `grant`. A failure leaves the plan empty, so that an old grant is never used by mistake.
ulphy_status ulphy_nr_srs_plan_set(ulphy_nr_srs_plan *plan,
                                   const ulphy_nr_carrier *carrier,
                                   const ulphy_nr_srs_grant *grant);

// Gives the plan's place and sizes.
ulphy_status ulphy_nr_srs_plan_info(const ulphy_nr_srs_plan *plan, ulphy_nr_srs_info *info);

// Builds a transmitter. It reads the option `isa`.
ulphy_status ulphy_nr_srs_tx_new(const ulphy_nr_carrier *carrier,
                                 const ulphy_options *options,
                                 ulphy_nr_srs_tx **tx);

// Frees a transmitter.
void ulphy_nr_srs_tx_free(ulphy_nr_srs_tx *tx);

// Writes the REs of each port's comb, and no others, into `grid`, whose length is the plan's `grid_len`. If the plan
// has no symbol, it writes nothing.
ulphy_status ulphy_nr_srs_transmit(ulphy_nr_srs_tx *tx,
                                   const ulphy_nr_srs_plan *plan,
                                   ulphy_cf32 *grid,
                                   size_t grid_len);

// Builds a receiver. It reads the options `isa` and `antennas`; any number of antennas can receive any ports.
ulphy_status ulphy_nr_srs_rx_new(const ulphy_nr_carrier *carrier,
                                 const ulphy_options *options,
                                 ulphy_nr_srs_rx **rx);

// Frees a receiver.
void ulphy_nr_srs_rx_free(ulphy_nr_srs_rx *rx);

// Sets how often noise alone may be taken for an SRS, between 0 and 1. It starts at 0.001.
ulphy_status ulphy_nr_srs_set_false_alarm_rate(ulphy_nr_srs_rx *rx, double rate);

// Promises that other UEs on the comb are at least so many cyclic `shifts` from each port, 1..=12, which widens the
// range of timing offsets. It starts at 1: at 30 kHz, ±1.04 µs on a comb of 2, and ±0.35 µs on a comb of 4 or 8.
ulphy_status ulphy_nr_srs_set_shift_spacing(ulphy_nr_srs_rx *rx, uint32_t shifts);

// Estimates the channel, with the timing offset taken out. `grid` holds one slot for each antenna, at any gain.
//
// `matrix` gets the wideband channel: antennas × ports entries, antenna by antenna. `per_prb` gets such a matrix for
// each PRB of the carrier, with zeros where it was not sounded. A length of 0 asks for neither, and `measurements` may be
// null. Unless its `detected` is set, the matrices hold noise or zeros.
ulphy_status ulphy_nr_srs_receive(ulphy_nr_srs_rx *rx,
                                  const ulphy_nr_srs_plan *plan,
                                  const ulphy_cf32 *grid,
                                  size_t grid_len,
                                  ulphy_cf32 *matrix,
                                  size_t matrix_len,
                                  ulphy_cf32 *per_prb,
                                  size_t per_prb_len,
                                  ulphy_measurements *measurements);

// Gives the rank and TPMI of the highest capacity in the channel that `rx` last estimated, or returns `ULPHY_NOTHING`
// if no SRS was detected. Null `limits` allow the whole codebook. It may be called again with other limits.
ulphy_status ulphy_nr_srs_select_precoding(const ulphy_nr_srs_rx *rx,
                                           const ulphy_nr_precoding_limits *limits,
                                           ulphy_nr_precoding_choice *choice);

// Allocates an empty plan.
ulphy_status ulphy_nr_prach_plan_new(ulphy_nr_prach_plan **plan);

// Frees a plan.
void ulphy_nr_prach_plan_free(ulphy_nr_prach_plan *plan);

// Checks and plans `grant`. A failure leaves the plan empty, so that an old grant is never used by mistake.
ulphy_status ulphy_nr_prach_plan_set(ulphy_nr_prach_plan *plan,
                                     const ulphy_nr_carrier *carrier,
                                     const ulphy_nr_prach_grant *grant);

// Gives the plan's sizes.
ulphy_status ulphy_nr_prach_plan_info(const ulphy_nr_prach_plan *plan, ulphy_nr_prach_info *info);

// Gives the occasions of this `frame` and `slot`, of which there may be none.
ulphy_status ulphy_nr_prach_occasions_at(const ulphy_nr_carrier *carrier,
                                         const ulphy_nr_prach_schedule *schedule,
                                         uint32_t frame,
                                         uint32_t slot,
                                         ulphy_nr_prach_occasions *occasions);

// Gives the occasions of the first slot that has any, from this `frame` and `slot` on. The frame number wraps at 1024.
ulphy_status ulphy_nr_prach_next_occasions(const ulphy_nr_carrier *carrier,
                                           const ulphy_nr_prach_schedule *schedule,
                                           uint32_t frame,
                                           uint32_t slot,
                                           ulphy_nr_prach_occasions *occasions);

// Builds a transmitter. It reads `fft_size` and `gain` of `config`, and the option `isa`. A PRACH has no phase term,
// so its samples are the same at any `carrier_hz`.
ulphy_status ulphy_nr_prach_tx_new(const ulphy_nr_carrier *carrier,
                                   const ulphy_ofdm_config *config,
                                   const ulphy_options *options,
                                   ulphy_nr_prach_tx **tx);

// Frees a transmitter.
void ulphy_nr_prach_tx_free(ulphy_nr_prach_tx *tx);

// Gives the number of samples in the plan's `slots`.
ulphy_status ulphy_nr_prach_samples(const ulphy_nr_prach_tx *tx,
                                    const ulphy_nr_prach_plan *plan,
                                    size_t *samples);

// Writes every sample of the plan's `slots`: the preamble, and zeros around it.
ulphy_status ulphy_nr_prach_transmit_cf32(ulphy_nr_prach_tx *tx,
                                          const ulphy_nr_prach_plan *plan,
                                          ulphy_cf32 *samples,
                                          size_t samples_len);

// The same with 16-bit samples. `samples_len` counts pairs.
ulphy_status ulphy_nr_prach_transmit_ci16(ulphy_nr_prach_tx *tx,
                                          const ulphy_nr_prach_plan *plan,
                                          int16_t *samples,
                                          size_t samples_len);

// Writes the preamble's subcarriers, lowest first, each of power 1.
ulphy_status ulphy_nr_prach_sequence(const ulphy_nr_prach_tx *tx,
                                     const ulphy_nr_prach_plan *plan,
                                     ulphy_cf32 *sequence,
                                     size_t sequence_len);

// Builds a receiver. It reads `fft_size` and `gain` of `config`, and the options `isa` and `antennas`.
ulphy_status ulphy_nr_prach_rx_new(const ulphy_nr_carrier *carrier,
                                   const ulphy_ofdm_config *config,
                                   const ulphy_options *options,
                                   ulphy_nr_prach_rx **rx);

// Frees a receiver.
void ulphy_nr_prach_rx_free(ulphy_nr_prach_rx *rx);

// Sets the probability that noise alone gives any preamble in an occasion. It starts at 0.0003; the option
// `false_alarm_rate` does not concern the PRACH.
ulphy_status ulphy_nr_prach_set_false_alarm_rate(ulphy_nr_prach_rx *rx, double rate);

// Searches `samples`, which holds the plan's `slots` for one antenna after another.
ulphy_status ulphy_nr_prach_receive_cf32(ulphy_nr_prach_rx *rx,
                                         const ulphy_nr_prach_plan *plan,
                                         const ulphy_cf32 *samples,
                                         size_t samples_len,
                                         ulphy_preambles *preambles);

// The same with 16-bit samples. `samples_len` counts pairs.
ulphy_status ulphy_nr_prach_receive_ci16(ulphy_nr_prach_rx *rx,
                                         const ulphy_nr_prach_plan *plan,
                                         const int16_t *samples,
                                         size_t samples_len,
                                         ulphy_preambles *preambles);

// The same from the PRACH's subcarriers, for one antenna after another. Each has one sequence, which is the sum of the
// repetitions, or else a sequence for each of the plan's `repetitions`, which withstands a frequency offset better.
ulphy_status ulphy_nr_prach_receive_sequence(ulphy_nr_prach_rx *rx,
                                             const ulphy_nr_prach_plan *plan,
                                             const ulphy_cf32 *sequence,
                                             size_t sequence_len,
                                             ulphy_preambles *preambles);

// Sets the `clusters_` members of `grant` from the DCI's combinatorial index `field`, and clears `prb_start` and
// `prb_count`.
ulphy_status ulphy_lte_pusch_grant_set_clusters(ulphy_lte_pusch_grant *grant,
                                                const ulphy_lte_cell *cell,
                                                uint32_t field);

// Splits the 20 `bits` of an RAR grant, of which the hopping flag is the MSB.
ulphy_status ulphy_lte_rar_grant_from_bits(uint32_t bits, ulphy_lte_rar_grant *rar);

// The inverse of `ulphy_lte_rar_grant_from_bits`.
ulphy_status ulphy_lte_rar_grant_to_bits(const ulphy_lte_rar_grant *rar, uint32_t *bits);

// Gives the subframes from an RAR in `subframe` to its PUSCH. `tdd_config` is `ULPHY_NONE` in FDD.
ulphy_status ulphy_lte_rar_grant_delay(const ulphy_lte_rar_grant *rar,
                                       uint32_t tdd_config,
                                       uint32_t subframe,
                                       uint32_t *delay);

// Gives the width of the resource block assignment of DCI format 0 in a cell of `n_prb` PRBs.
ulphy_status ulphy_lte_dci_assignment_bits(uint32_t n_prb, uint32_t *bits);

// Gives the resource indication value (RIV) of consecutive PRBs in a cell of `n_prb` (TS 36.213 §8.1.1).
ulphy_status ulphy_lte_riv(uint32_t n_prb, uint32_t prb_start, uint32_t prb_count, uint32_t *riv);

// The inverse of `ulphy_lte_riv`.
ulphy_status ulphy_lte_riv_prbs(uint32_t n_prb, uint32_t riv, uint32_t *prb_start, uint32_t *prb_count);

// Allocates a process with an empty HARQ buffer.
ulphy_status ulphy_lte_dci_process_new(ulphy_lte_dci_process **process);

// Frees a process.
void ulphy_lte_dci_process_free(ulphy_lte_dci_process *process);

// Writes the `grant` that `dci` schedules in `occasion`, with the defaults in its members for UCI. The transport block
// is new if the NDI has toggled or the buffer is empty. `transmission` may be null.
ulphy_status ulphy_lte_dci_process_on_dci(ulphy_lte_dci_process *process,
                                          const ulphy_lte_cell *cell,
                                          const ulphy_lte_dci_ue *ue,
                                          const ulphy_lte_dci_occasion *occasion,
                                          const ulphy_lte_dci_format0 *dci,
                                          ulphy_lte_pusch_grant *grant,
                                          ulphy_lte_dci_transmission *transmission);

// The same for an RAR grant, which is always new. `temporary_c_rnti` scrambles Msg3 and its retransmissions in
// contention-based random access; without contention it is `ULPHY_NONE`.
ulphy_status ulphy_lte_dci_process_on_rar(ulphy_lte_dci_process *process,
                                          const ulphy_lte_cell *cell,
                                          const ulphy_lte_dci_ue *ue,
                                          const ulphy_lte_dci_occasion *occasion,
                                          const ulphy_lte_rar_grant *rar,
                                          uint32_t temporary_c_rnti,
                                          ulphy_lte_pusch_grant *grant,
                                          ulphy_lte_dci_transmission *transmission);

// The same for a non-adaptive retransmission, after a NACK on the PHICH or within a TTI bundle: the last grant with
// the next RV of the sequence 0, 2, 3, 1.
ulphy_status ulphy_lte_dci_process_retransmit(ulphy_lte_dci_process *process,
                                              const ulphy_lte_cell *cell,
                                              const ulphy_lte_dci_ue *ue,
                                              const ulphy_lte_dci_occasion *occasion,
                                              ulphy_lte_pusch_grant *grant,
                                              ulphy_lte_dci_transmission *transmission);

// Sets `srs` in the `grant` that the process has just written, and has the process remember it. It does what the
// occasion's `srs` does, for when that depends on the PRBs and so is not known beforehand.
ulphy_status ulphy_lte_dci_process_shorten(ulphy_lte_dci_process *process, ulphy_lte_pusch_grant *grant);

// Lets one of the process's subframes pass, after an ACK on the PHICH or in a measurement gap. CURRENT_TX_NB counts
// it, and the RV sequence does not.
ulphy_status ulphy_lte_dci_process_skip(ulphy_lte_dci_process *process);

// Empties the HARQ buffer, as MAC does after the most transmissions allowed.
ulphy_status ulphy_lte_dci_process_flush(ulphy_lte_dci_process *process);

// Gives CURRENT_TX_NB modulo 256, which is 0 after a first transmission; or `ULPHY_NONE` if the buffer is empty.
ulphy_status ulphy_lte_dci_process_current_tx_nb(const ulphy_lte_dci_process *process, uint32_t *current_tx_nb);

// Gives the downlink association set K of an uplink subframe n, which answers each subframe n − k (TS 36.213 Table
// 10.1.3.1-1). `set` has room for `ULPHY_LTE_MAX_ASSOCIATED` items, of which `count` are written. In FDD, `tdd_config`
// is `ULPHY_NONE` and K is {4}.
ulphy_status ulphy_lte_association_set(uint32_t tdd_config, uint32_t subframe, uint32_t *set, uint32_t *count);

// Gives the subframes from a PDSCH in `downlink_subframe` to its HARQ-ACK.
ulphy_status ulphy_lte_ack_delay(uint32_t tdd_config, uint32_t downlink_subframe, uint32_t *delay);

// Gives n_PUCCH^(1) of the PDCCH that starts at `cce` in `downlink_subframe` (TS 36.213 §10.1.2.1, §10.1.3.1).
ulphy_status ulphy_lte_cce_resource(const ulphy_lte_cell *cell,
                                    uint32_t tdd_config,
                                    uint32_t n1_pucch_an,
                                    uint32_t downlink_subframe,
                                    uint32_t cce,
                                    uint32_t *resource);

// Chooses the PUCCH of `occasion`. `assignments` are all that the UE detected in the subframes that it answers, in any
// order. `grant` is written only if the `decision` is to transmit; its `cqi_bits` is 0 if the CSI report is dropped.
ulphy_status ulphy_lte_feedback_decide(const ulphy_lte_cell *cell,
                                       const ulphy_lte_feedback_ue *ue,
                                       const ulphy_lte_feedback_occasion *occasion,
                                       const ulphy_lte_assignment *assignments,
                                       size_t assignments_len,
                                       ulphy_lte_pucch_grant *grant,
                                       ulphy_lte_feedback_decision *decision);

// Gives b(0) and b(1) of TDD beside a positive SR or CSI, from the MSB down, for 0 to 9 `acks` (TS 36.213 Table
// 7.3-1). The eNB compares the bits that it receives with those of the number of assignments that it sent.
ulphy_status ulphy_lte_ack_count_bits(uint32_t acks, uint8_t *bits);

// The UE's choice for `responses`, each a `ulphy_lte_response`, by a `ulphy_lte_selection_table`. `selection_index` is
// j of the resource, or `ULPHY_NONE` if nothing is sent; `bits` is b(0) and b(1), from the MSB down.
ulphy_status ulphy_lte_selection_select(uint32_t table,
                                        const uint32_t *responses,
                                        size_t responses_len,
                                        uint32_t *selection_index,
                                        uint8_t *bits);

// The eNB's reading of that choice. `scheduled` has a flag for each response: whether it can be other than DTX.
ulphy_status ulphy_lte_selection_interpret(uint32_t table,
                                           const uint32_t *scheduled,
                                           size_t scheduled_len,
                                           uint32_t selection_index,
                                           uint8_t bits,
                                           ulphy_lte_selection_reading *reading);

// Gives the four `resources` on which the eNB listens for format 1b in the uplink `subframe`, for the `assignments`
// that it sent. One that no assignment gives is `ULPHY_NONE`, and all are if the UE does not select a channel.
ulphy_status ulphy_lte_feedback_candidates(const ulphy_lte_cell *cell,
                                           const ulphy_lte_feedback_ue *ue,
                                           uint32_t subframe,
                                           const ulphy_lte_assignment *assignments,
                                           size_t assignments_len,
                                           uint32_t *resources);

// Reads the `bits` that the eNB received on the candidate `selection_index`. Bit 2i of the reading stands for the
// first transport block of assignment i, and bit 2i + 1 for its second.
ulphy_status ulphy_lte_feedback_interpret(const ulphy_lte_cell *cell,
                                          const ulphy_lte_feedback_ue *ue,
                                          uint32_t subframe,
                                          const ulphy_lte_assignment *assignments,
                                          size_t assignments_len,
                                          uint32_t selection_index,
                                          uint8_t bits,
                                          ulphy_lte_selection_reading *reading);

// Allocates an empty plan.
ulphy_status ulphy_lte_pusch_plan_new(ulphy_lte_pusch_plan **plan);

// Frees a plan.
void ulphy_lte_pusch_plan_free(ulphy_lte_pusch_plan *plan);

// Checks and plans `grant`. A failure leaves the plan empty, so that an old grant is never used by mistake.
ulphy_status ulphy_lte_pusch_plan_set(ulphy_lte_pusch_plan *plan,
                                      const ulphy_lte_cell *cell,
                                      const ulphy_lte_pusch_grant *grant);

// Gives the plan's sizes.
ulphy_status ulphy_lte_pusch_plan_info(const ulphy_lte_pusch_plan *plan, ulphy_lte_pusch_info *info);

// Gives the resources of the UCI type `control`: `ULPHY_ACK`, `ULPHY_RI`, `ULPHY_CQI` or `ULPHY_AUL_UCI`.
ulphy_status ulphy_lte_pusch_plan_share(const ulphy_lte_pusch_plan *plan,
                                        uint32_t control,
                                        ulphy_share *share);

// Builds a transmitter. It reads the options `isa` and `max_layers`.
ulphy_status ulphy_lte_pusch_tx_new(const ulphy_lte_cell *cell,
                                    const ulphy_options *options,
                                    ulphy_lte_pusch_tx **tx);

// Frees a transmitter.
void ulphy_lte_pusch_tx_free(ulphy_lte_pusch_tx *tx);

// Writes the channel and its reference signals into `grid`, whose length is the plan's `grid_len`. It writes every RE
// of the allocation and no other, so channels can share a grid; the caller clears it.
ulphy_status ulphy_lte_pusch_transmit(ulphy_lte_pusch_tx *tx,
                                      const ulphy_lte_pusch_plan *plan,
                                      const ulphy_lte_pusch_payload *payload,
                                      ulphy_cf32 *grid,
                                      size_t grid_len);

// Writes `codeword` 0 or 1 after scrambling, for comparing with another implementation: `codeword_bits`, in whole
// bytes.
ulphy_status ulphy_lte_pusch_codeword(ulphy_lte_pusch_tx *tx,
                                      const ulphy_lte_pusch_plan *plan,
                                      const ulphy_lte_pusch_payload *payload,
                                      uint32_t codeword,
                                      uint8_t *bytes,
                                      size_t bytes_len);

// In partial mode 1, clears the PUSCH's first slot in a transmitted `grid`, for when LBT found the channel busy.
ulphy_status ulphy_lte_pusch_withhold_first_slot(ulphy_lte_pusch_tx *tx,
                                                 const ulphy_lte_pusch_plan *plan,
                                                 ulphy_cf32 *grid,
                                                 size_t grid_len);

// Builds a receiver. It reads the options `isa`, `antennas`, `max_layers` and `max_iterations`.
ulphy_status ulphy_lte_pusch_rx_new(const ulphy_lte_cell *cell,
                                    const ulphy_options *options,
                                    ulphy_lte_pusch_rx **rx);

// Frees a receiver.
void ulphy_lte_pusch_rx_free(ulphy_lte_pusch_rx *rx);

// Estimates the channel and demodulates. `grid` holds one subframe for each antenna, at any gain. `measurements` may
// be null. The UCI and data are then decoded on request and in any order, until the next receive.
ulphy_status ulphy_lte_pusch_receive(ulphy_lte_pusch_rx *rx,
                                     const ulphy_lte_pusch_plan *plan,
                                     const ulphy_cf32 *grid,
                                     size_t grid_len,
                                     ulphy_measurements *measurements);

// The same for a PUSCH without DM-RS. The channel is estimated from the DM-RS of an `earlier` PUSCH from the same UE
// on the same PRBs and layers. `earlier_grid` may be `grid`.
ulphy_status ulphy_lte_pusch_receive_with_dmrs_of(ulphy_lte_pusch_rx *rx,
                                                  const ulphy_lte_pusch_plan *plan,
                                                  const ulphy_cf32 *grid,
                                                  size_t grid_len,
                                                  const ulphy_lte_pusch_plan *earlier,
                                                  const ulphy_cf32 *earlier_grid,
                                                  size_t earlier_grid_len,
                                                  ulphy_measurements *measurements);

// The same for a grid that the caller has equalised: antenna i holds layer i. No DM-RS is read.
ulphy_status ulphy_lte_pusch_receive_equalized(ulphy_lte_pusch_rx *rx,
                                               const ulphy_lte_pusch_plan *plan,
                                               const ulphy_cf32 *grid,
                                               size_t grid_len,
                                               ulphy_measurements *measurements);

// Decodes the UCI type `control`: `ULPHY_ACK`, `ULPHY_RI` or `ULPHY_CQI`. `bytes_len` is its payload size, rounded up
// to whole bytes.
ulphy_status ulphy_lte_pusch_decode_control(ulphy_lte_pusch_rx *rx,
                                            uint32_t control,
                                            uint8_t *bytes,
                                            size_t bytes_len,
                                            ulphy_verdict *verdict);

// Sets the CQI payload size, which follows from the decoded RI. That moves the UL-SCH's REs, so decode the data
// afterwards.
ulphy_status ulphy_lte_pusch_set_cqi_bits(ulphy_lte_pusch_rx *rx, uint32_t bits);

// Decodes the AUL-UCI; do so before the data. Unless the verdict is `ULPHY_FAILED`, it overwrites the members of
// `grant` that AUL-UCI carries: `rnti`, each `rv` and the `aul_` members.
ulphy_status ulphy_lte_pusch_decode_aul_uci(ulphy_lte_pusch_rx *rx,
                                            ulphy_lte_pusch_grant *grant,
                                            ulphy_verdict *verdict);

// Decodes the transport block of `codeword` 0 or 1 into `block_bits` / 8 bytes. Unless `harq` is null, this
// transmission's LLRs are combined with those in the soft buffer and stored there.
ulphy_status ulphy_lte_pusch_decode_data(ulphy_lte_pusch_rx *rx,
                                         uint32_t codeword,
                                         ulphy_harq *harq,
                                         uint8_t *data,
                                         size_t data_len,
                                         ulphy_block_outcome *outcome);

// The first stage of `_decode_data`, for several threads: begins the transport block of `codeword` in `harq`, and
// gives its number of `code_blocks`. Go on with `ulphy_decode_code_block` and `ulphy_finish_data`. Any other call on
// `rx` or `harq` before that abandons it, except for beginning the other codeword in another buffer; so decode the UCI
// first. Clear `harq` beforehand unless this is a retransmission.
ulphy_status ulphy_lte_pusch_begin_data(ulphy_lte_pusch_rx *rx,
                                        uint32_t codeword,
                                        ulphy_harq *harq,
                                        uint32_t *code_blocks);

// Points `llrs` to the G LLRs of the UL-SCH of `codeword`, descrambled and deinterleaved, in quarters of a nat. They
// are valid until the next call on `rx`.
ulphy_status ulphy_lte_pusch_data_llrs(ulphy_lte_pusch_rx *rx,
                                       uint32_t codeword,
                                       const int8_t **llrs,
                                       size_t *llrs_len);

// The first stage of `ulphy_lte_pusch_receive`: estimates the channel, the interference and the offsets from the DM-RS.
// `hints` and `measurements` may be null. `ulphy_lte_pusch_equalize` and `ulphy_lte_pusch_demap` follow, in that order.
ulphy_status ulphy_lte_pusch_estimate(ulphy_lte_pusch_rx *rx,
                                      const ulphy_lte_pusch_plan *plan,
                                      const ulphy_cf32 *grid,
                                      size_t grid_len,
                                      const ulphy_hints *hints,
                                      ulphy_measurements *measurements);

// Equalises the transmission that was just estimated, from the same `grid`. `measurements`, which may be null, gains the
// EVM and the SINR after equalisation, and the CFO where only the data shows it.
ulphy_status ulphy_lte_pusch_equalize(ulphy_lte_pusch_rx *rx,
                                      const ulphy_cf32 *grid,
                                      size_t grid_len,
                                      ulphy_measurements *measurements);

// Turns the symbols that were just equalised into LLRs. The UCI and data can then be decoded.
ulphy_status ulphy_lte_pusch_demap(ulphy_lte_pusch_rx *rx);

// Writes the estimated channel in `symbol` of the subframe, ordered by antenna, layer and allocated subcarrier. It includes
// any precoding, the timing offset and the CFO's phase.
ulphy_status ulphy_lte_pusch_channel(const ulphy_lte_pusch_rx *rx,
                                     uint32_t symbol,
                                     ulphy_cf32 *response,
                                     size_t response_len);

// Writes the covariance of noise and interference across the antennas, row by row, in `symbol` on the allocation's `prb`.
ulphy_status ulphy_lte_pusch_covariance(const ulphy_lte_pusch_rx *rx,
                                        uint32_t symbol,
                                        uint32_t prb,
                                        ulphy_cf32 *covariance,
                                        size_t covariance_len);

// Writes the equalised modulation symbols of `codeword` 0 or 1, unbiased and in the codeword's order, and the linear SINR of each. `len` is
// the codeword's bits over Q_m.
ulphy_status ulphy_lte_pusch_symbols(const ulphy_lte_pusch_rx *rx,
                                     uint32_t codeword,
                                     ulphy_cf32 *points,
                                     float *sinr,
                                     size_t len);

// Allocates an empty plan.
ulphy_status ulphy_lte_prach_plan_new(ulphy_lte_prach_plan **plan);

// Frees a plan.
void ulphy_lte_prach_plan_free(ulphy_lte_prach_plan *plan);

// Checks and plans `grant`. A failure leaves the plan empty, so that an old grant is never used by mistake.
ulphy_status ulphy_lte_prach_plan_set(ulphy_lte_prach_plan *plan,
                                      const ulphy_lte_cell *cell,
                                      const ulphy_lte_prach_grant *grant);

// Gives the plan's sizes.
ulphy_status ulphy_lte_prach_plan_info(const ulphy_lte_prach_plan *plan, ulphy_lte_prach_info *info);

// Gives the occasions that start in this `frame` and `subframe`, of which there may be none.
ulphy_status ulphy_lte_prach_occasions_at(const ulphy_lte_cell *cell,
                                          const ulphy_lte_prach_schedule *schedule,
                                          uint32_t frame,
                                          uint32_t subframe,
                                          ulphy_lte_prach_occasions *occasions);

// Gives the occasions of the first subframe that has any, from this `frame` and `subframe` on. The frame number wraps
// at 1024.
ulphy_status ulphy_lte_prach_next_occasions(const ulphy_lte_cell *cell,
                                            const ulphy_lte_prach_schedule *schedule,
                                            uint32_t frame,
                                            uint32_t subframe,
                                            ulphy_lte_prach_occasions *occasions);

// Builds a transmitter. It reads `fft_size` and `gain` of `config`, and the option `isa`.
ulphy_status ulphy_lte_prach_tx_new(const ulphy_lte_cell *cell,
                                    const ulphy_ofdm_config *config,
                                    const ulphy_options *options,
                                    ulphy_lte_prach_tx **tx);

// Frees a transmitter.
void ulphy_lte_prach_tx_free(ulphy_lte_prach_tx *tx);

// Writes every sample of the plan's `subframes`: the preamble, and zeros around it.
ulphy_status ulphy_lte_prach_transmit_cf32(ulphy_lte_prach_tx *tx,
                                           const ulphy_lte_prach_plan *plan,
                                           ulphy_cf32 *samples,
                                           size_t samples_len);

// The same with 16-bit samples. `samples_len` counts pairs.
ulphy_status ulphy_lte_prach_transmit_ci16(ulphy_lte_prach_tx *tx,
                                           const ulphy_lte_prach_plan *plan,
                                           int16_t *samples,
                                           size_t samples_len);

// Writes the preamble's subcarriers, lowest first, each of power 1.
ulphy_status ulphy_lte_prach_sequence(const ulphy_lte_prach_tx *tx,
                                      const ulphy_lte_prach_plan *plan,
                                      ulphy_cf32 *sequence,
                                      size_t sequence_len);

// Builds a receiver. It reads `fft_size` and `gain` of `config`, and the options `isa` and `antennas`.
ulphy_status ulphy_lte_prach_rx_new(const ulphy_lte_cell *cell,
                                    const ulphy_ofdm_config *config,
                                    const ulphy_options *options,
                                    ulphy_lte_prach_rx **rx);

// Frees a receiver.
void ulphy_lte_prach_rx_free(ulphy_lte_prach_rx *rx);

// Sets the probability that noise alone gives any preamble in an occasion. It starts at 0.0003; the option
// `false_alarm_rate` does not concern the PRACH.
ulphy_status ulphy_lte_prach_set_false_alarm_rate(ulphy_lte_prach_rx *rx, double rate);

// Searches `samples`, which holds the plan's `subframes` for one antenna after another.
ulphy_status ulphy_lte_prach_receive_cf32(ulphy_lte_prach_rx *rx,
                                          const ulphy_lte_prach_plan *plan,
                                          const ulphy_cf32 *samples,
                                          size_t samples_len,
                                          ulphy_preambles *preambles);

// The same with 16-bit samples. `samples_len` counts pairs.
ulphy_status ulphy_lte_prach_receive_ci16(ulphy_lte_prach_rx *rx,
                                          const ulphy_lte_prach_plan *plan,
                                          const int16_t *samples,
                                          size_t samples_len,
                                          ulphy_preambles *preambles);

// The same from the PRACH's subcarriers, for one antenna after another. In formats 2 and 3, give the mean of the two
// repetitions, or each antenna's two in turn.
ulphy_status ulphy_lte_prach_receive_sequence(ulphy_lte_prach_rx *rx,
                                              const ulphy_lte_prach_plan *plan,
                                              const ulphy_cf32 *sequence,
                                              size_t sequence_len,
                                              ulphy_preambles *preambles);

// Allocates an empty plan.
ulphy_status ulphy_lte_pucch_plan_new(ulphy_lte_pucch_plan **plan);

// Frees a plan.
void ulphy_lte_pucch_plan_free(ulphy_lte_pucch_plan *plan);

// Checks and plans `grant`. A failure leaves the plan empty, so that an old grant is never used by mistake.
ulphy_status ulphy_lte_pucch_plan_set(ulphy_lte_pucch_plan *plan,
                                      const ulphy_lte_cell *cell,
                                      const ulphy_lte_pucch_grant *grant);

// Gives the plan's sizes and PRBs.
ulphy_status ulphy_lte_pucch_plan_info(const ulphy_lte_pucch_plan *plan, ulphy_lte_pucch_info *info);

// Builds a transmitter. It reads the option `isa`.
ulphy_status ulphy_lte_pucch_tx_new(const ulphy_lte_cell *cell,
                                    const ulphy_options *options,
                                    ulphy_lte_pucch_tx **tx);

// Frees a transmitter.
void ulphy_lte_pucch_tx_free(ulphy_lte_pucch_tx *tx);

// Writes the channel and its reference signals into `grid`, whose length is the plan's `grid_len`. It writes every RE
// of its PRBs in its symbols and no other, so channels can share a grid; the caller clears it.
ulphy_status ulphy_lte_pucch_transmit(ulphy_lte_pucch_tx *tx,
                                      const ulphy_lte_pucch_plan *plan,
                                      const ulphy_lte_pucch_payload *payload,
                                      ulphy_cf32 *grid,
                                      size_t grid_len);

// Writes the codeword after scrambling, for comparing with another implementation: `codeword_bits`, in whole bytes.
ulphy_status ulphy_lte_pucch_codeword(ulphy_lte_pucch_tx *tx,
                                      const ulphy_lte_pucch_plan *plan,
                                      const ulphy_lte_pucch_payload *payload,
                                      uint8_t *bytes,
                                      size_t bytes_len);

// Builds a receiver. It reads the options `isa`, `antennas` and `false_alarm_rate`.
ulphy_status ulphy_lte_pucch_rx_new(const ulphy_lte_cell *cell,
                                    const ulphy_options *options,
                                    ulphy_lte_pucch_rx **rx);

// Frees a receiver.
void ulphy_lte_pucch_rx_free(ulphy_lte_pucch_rx *rx);

// Detects and decodes one PUCCH, whatever other users its PRB has. `grid` holds one subframe for each antenna, at any
// gain. `measurements` may be null. Until the next receive, the fields are those of `user` 0.
ulphy_status ulphy_lte_pucch_receive(ulphy_lte_pucch_rx *rx,
                                     const ulphy_lte_pucch_plan *plan,
                                     const ulphy_cf32 *grid,
                                     size_t grid_len,
                                     ulphy_measurements *measurements);

// The same with what the caller knows beforehand. `hints` may be null.
ulphy_status ulphy_lte_pucch_receive_with(ulphy_lte_pucch_rx *rx,
                                          const ulphy_lte_pucch_plan *plan,
                                          const ulphy_cf32 *grid,
                                          size_t grid_len,
                                          const ulphy_hints *hints,
                                          ulphy_measurements *measurements);

// The same for many `plans`, on any PRBs and in any order. In formats 1 to 2b, the users of a PRB are fitted
// together. Until the next receive, `user` is an index into `plans`.
ulphy_status ulphy_lte_pucch_receive_all(ulphy_lte_pucch_rx *rx,
                                         const ulphy_lte_pucch_plan *const *plans,
                                         size_t plans_len,
                                         const ulphy_cf32 *grid,
                                         size_t grid_len);

// The same with `hints`, which is empty, or has a pointer for each plan, which may be null.
ulphy_status ulphy_lte_pucch_receive_all_with(ulphy_lte_pucch_rx *rx,
                                              const ulphy_lte_pucch_plan *const *plans,
                                              size_t plans_len,
                                              const ulphy_hints *const *hints,
                                              size_t hints_len,
                                              const ulphy_cf32 *grid,
                                              size_t grid_len);

// Gives a user's measurements. In channel selection, take the detected resource with the greatest `signal_power`.
ulphy_status ulphy_lte_pucch_measurements(const ulphy_lte_pucch_rx *rx,
                                          uint32_t user,
                                          ulphy_measurements *measurements);

// Sets the flag `sr` if a user sent a positive scheduling request, in format 1 or on an `sr_occasion` of format 3.
ulphy_status ulphy_lte_pucch_decode_sr(const ulphy_lte_pucch_rx *rx, uint32_t user, uint32_t *sr);

// Gives a user's UCI of the type `control`: `ULPHY_ACK` or `ULPHY_CQI`. `bytes_len` is its size, rounded up to whole
// bytes.
ulphy_status ulphy_lte_pucch_decode_control(const ulphy_lte_pucch_rx *rx,
                                            uint32_t user,
                                            uint32_t control,
                                            uint8_t *bytes,
                                            size_t bytes_len,
                                            ulphy_verdict *verdict);

// Allocates an empty plan.
ulphy_status ulphy_lte_srs_plan_new(ulphy_lte_srs_plan **plan);

// Frees a plan.
void ulphy_lte_srs_plan_free(ulphy_lte_srs_plan *plan);

// Checks and plans `grant`. A failure leaves the plan empty, so that an old grant is never used by mistake.
ulphy_status ulphy_lte_srs_plan_set(ulphy_lte_srs_plan *plan,
                                    const ulphy_lte_cell *cell,
                                    const ulphy_lte_srs_grant *grant);

// Gives the plan's place and sizes.
ulphy_status ulphy_lte_srs_plan_info(const ulphy_lte_srs_plan *plan, ulphy_lte_srs_info *info);

// Builds a transmitter. It reads the option `isa`.
ulphy_status ulphy_lte_srs_tx_new(const ulphy_lte_cell *cell,
                                  const ulphy_options *options,
                                  ulphy_lte_srs_tx **tx);

// Frees a transmitter.
void ulphy_lte_srs_tx_free(ulphy_lte_srs_tx *tx);

// Writes the REs of each port's comb, and no others, into `grid`, whose length is the plan's `grid_len`. If the plan
// has no symbol, it writes nothing.
ulphy_status ulphy_lte_srs_transmit(ulphy_lte_srs_tx *tx,
                                    const ulphy_lte_srs_plan *plan,
                                    ulphy_cf32 *grid,
                                    size_t grid_len);

// Builds a receiver. It reads the options `isa` and `antennas`; any number of antennas can receive any ports.
ulphy_status ulphy_lte_srs_rx_new(const ulphy_lte_cell *cell,
                                  const ulphy_options *options,
                                  ulphy_lte_srs_rx **rx);

// Frees a receiver.
void ulphy_lte_srs_rx_free(ulphy_lte_srs_rx *rx);

// Sets how often noise alone may be taken for an SRS, between 0 and 1. It starts at 0.001.
ulphy_status ulphy_lte_srs_set_false_alarm_rate(ulphy_lte_srs_rx *rx, double rate);

// Promises that other UEs on the comb are at least so many cyclic `shifts` from each port, 1..=12, which widens the
// range of timing offsets. It starts at 1: ±2.08 µs on a comb of 2, and ±0.69 µs on a comb of 4.
ulphy_status ulphy_lte_srs_set_shift_spacing(ulphy_lte_srs_rx *rx, uint32_t shifts);

// Estimates the channel, with the timing offset taken out. `grid` holds one subframe for each antenna, at any gain.
//
// `matrix` gets the wideband channel: antennas × ports entries, antenna by antenna. `per_prb` gets such a matrix for
// each PRB of the cell, with zeros where it was not sounded. A length of 0 asks for neither, and `measurements` may be
// null. Unless its `detected` is set, the matrices hold noise or zeros.
ulphy_status ulphy_lte_srs_receive(ulphy_lte_srs_rx *rx,
                                   const ulphy_lte_srs_plan *plan,
                                   const ulphy_cf32 *grid,
                                   size_t grid_len,
                                   ulphy_cf32 *matrix,
                                   size_t matrix_len,
                                   ulphy_cf32 *per_prb,
                                   size_t per_prb_len,
                                   ulphy_measurements *measurements);

// Decides whether a UE sounds in a subframe, and whether its PUSCH and PUCCH are shortened (TS 36.213 §8.2).
ulphy_status ulphy_lte_srs_decide(const ulphy_lte_cell *cell,
                                  const ulphy_lte_srs_config *config,
                                  const ulphy_lte_srs_subframe *subframe,
                                  ulphy_lte_srs_decision *decision);

// Builds an NR modulator. It reads the option `isa`.
ulphy_status ulphy_nr_modulator_new(const ulphy_nr_carrier *carrier,
                                    const ulphy_ofdm_config *config,
                                    const ulphy_options *options,
                                    ulphy_modulator **modulator);

// Builds an LTE modulator. It reads the option `isa`.
ulphy_status ulphy_lte_modulator_new(const ulphy_lte_cell *cell,
                                     const ulphy_ofdm_config *config,
                                     const ulphy_options *options,
                                     ulphy_modulator **modulator);

// Frees a modulator.
void ulphy_modulator_free(ulphy_modulator *modulator);

// Gives the sizes for `slot`: the number of an NR slot or LTE subframe in its frame.
ulphy_status ulphy_modulator_info(const ulphy_modulator *modulator, uint32_t slot, ulphy_ofdm_info *info);

// Modulates one layer into `slot_samples` samples. A layer has symbols × subcarriers REs.
ulphy_status ulphy_modulate_cf32(ulphy_modulator *modulator,
                                 uint32_t slot,
                                 const ulphy_cf32 *layer,
                                 size_t layer_len,
                                 ulphy_cf32 *samples,
                                 size_t samples_len);

// The same with 16-bit samples. `samples_len` counts pairs.
ulphy_status ulphy_modulate_ci16(ulphy_modulator *modulator,
                                 uint32_t slot,
                                 const ulphy_cf32 *layer,
                                 size_t layer_len,
                                 int16_t *samples,
                                 size_t samples_len);

// Extends the cyclic prefix of `symbol` in the modulated `samples` of `slot`. What falls before the slot goes to the
// end of `before`, and `early` tells how many samples that is. A `before` of 100 µs is always long enough.
ulphy_status ulphy_nr_extend_prefix_cf32(const ulphy_modulator *modulator,
                                         uint32_t slot,
                                         uint32_t symbol,
                                         const ulphy_nr_extension *extension,
                                         ulphy_cf32 *before,
                                         size_t before_len,
                                         ulphy_cf32 *samples,
                                         size_t samples_len,
                                         size_t *early);

// The same with 16-bit samples. The lengths count pairs.
ulphy_status ulphy_nr_extend_prefix_ci16(const ulphy_modulator *modulator,
                                         uint32_t slot,
                                         uint32_t symbol,
                                         const ulphy_nr_extension *extension,
                                         int16_t *before,
                                         size_t before_len,
                                         int16_t *samples,
                                         size_t samples_len,
                                         size_t *early);

// Modulates a subframe of an LAA cell from where `plan` starts; the samples before `first_sample` are zeros. With the
// flag `late`, partial mode 1 starts at the second slot.
ulphy_status ulphy_lte_modulate_laa_cf32(ulphy_modulator *modulator,
                                         const ulphy_lte_pusch_plan *plan,
                                         uint32_t late,
                                         const ulphy_cf32 *layer,
                                         size_t layer_len,
                                         ulphy_cf32 *samples,
                                         size_t samples_len,
                                         size_t *first_sample);

// The same with 16-bit samples. `samples_len` counts pairs.
ulphy_status ulphy_lte_modulate_laa_ci16(ulphy_modulator *modulator,
                                         const ulphy_lte_pusch_plan *plan,
                                         uint32_t late,
                                         const ulphy_cf32 *layer,
                                         size_t layer_len,
                                         int16_t *samples,
                                         size_t samples_len,
                                         size_t *first_sample);

// Builds an NR demodulator. It reads the option `isa`.
ulphy_status ulphy_nr_demodulator_new(const ulphy_nr_carrier *carrier,
                                      const ulphy_ofdm_config *config,
                                      const ulphy_options *options,
                                      ulphy_demodulator **demodulator);

// Builds an LTE demodulator. It reads the option `isa`.
ulphy_status ulphy_lte_demodulator_new(const ulphy_lte_cell *cell,
                                       const ulphy_ofdm_config *config,
                                       const ulphy_options *options,
                                       ulphy_demodulator **demodulator);

// Frees a demodulator.
void ulphy_demodulator_free(ulphy_demodulator *demodulator);

// Gives the sizes for `slot`: the number of an NR slot or LTE subframe in its frame.
ulphy_status ulphy_demodulator_info(const ulphy_demodulator *demodulator,
                                    uint32_t slot,
                                    ulphy_ofdm_info *info);

// Demodulates `slot_samples` samples into one layer. A layer has symbols × subcarriers REs.
ulphy_status ulphy_demodulate_cf32(ulphy_demodulator *demodulator,
                                   uint32_t slot,
                                   const ulphy_cf32 *samples,
                                   size_t samples_len,
                                   ulphy_cf32 *layer,
                                   size_t layer_len);

// The same with 16-bit samples. `samples_len` counts pairs.
ulphy_status ulphy_demodulate_ci16(ulphy_demodulator *demodulator,
                                   uint32_t slot,
                                   const int16_t *samples,
                                   size_t samples_len,
                                   ulphy_cf32 *layer,
                                   size_t layer_len);

// Demodulates `slot_samples` samples of each of 1..=8 antennas into a layer of `grid` each, with FFT windows that follow
// a signal that is early or late by up to half a cyclic prefix. Where the prefixes do not show the timing clearly, the
// windows stay at `window_advance`. `antennas` has `antennas_len` pointers, each to `samples_len` samples. Unless `hints`
// is null, it gets the advance that was used, for the receivers, and keeps its other members.
ulphy_status ulphy_demodulate_antennas_cf32(ulphy_demodulator *demodulator,
                                            uint32_t slot,
                                            const ulphy_cf32 *const *antennas,
                                            size_t antennas_len,
                                            size_t samples_len,
                                            ulphy_cf32 *grid,
                                            size_t grid_len,
                                            ulphy_hints *hints);

// The same with 16-bit samples. `samples_len` counts pairs.
ulphy_status ulphy_demodulate_antennas_ci16(ulphy_demodulator *demodulator,
                                            uint32_t slot,
                                            const int16_t *const *antennas,
                                            size_t antennas_len,
                                            size_t samples_len,
                                            ulphy_cf32 *grid,
                                            size_t grid_len,
                                            ulphy_hints *hints);

// Builds an interleaver for up to `max_prbs` PRBs, 1..=110. It reads the option `isa`.
ulphy_status ulphy_lte_interleaver_new(uint32_t max_prbs,
                                       const ulphy_options *options,
                                       ulphy_lte_interleaver **interleaver);

// Frees an interleaver.
void ulphy_lte_interleaver_free(ulphy_lte_interleaver *interleaver);

// Sets the layout from the caller's own numbers of entries, under the `ulphy_cp` `cp`. Of `grant` it reads only
// `prb_count`, `srs` and the timing.
ulphy_status ulphy_lte_interleaver_set(ulphy_lte_interleaver *interleaver,
                                       uint32_t cp,
                                       const ulphy_lte_pusch_grant *grant,
                                       uint32_t data,
                                       uint32_t ri,
                                       uint32_t ack,
                                       uint32_t confined);

// Takes the layout of a plan's `codeword`, 0 or 1.
ulphy_status ulphy_lte_interleaver_set_plan(ulphy_lte_interleaver *interleaver,
                                            const ulphy_lte_pusch_plan *plan,
                                            uint32_t codeword);

// Gives the layout's sizes.
ulphy_status ulphy_lte_interleaver_info(const ulphy_lte_interleaver *interleaver,
                                        ulphy_lte_interleaver_sizes *sizes);

// Fills `columns` from the streams. Empty entries are zeros.
ulphy_status ulphy_lte_interleave(ulphy_lte_interleaver *interleaver,
                                  uint32_t width,
                                  const uint8_t *data,
                                  size_t data_len,
                                  const uint8_t *ri,
                                  size_t ri_len,
                                  const uint8_t *ack,
                                  size_t ack_len,
                                  const uint8_t *confined,
                                  size_t confined_len,
                                  uint8_t *columns,
                                  size_t columns_len);

// The inverse, on LLRs. Entries that HARQ-ACK punctured come out as zeros.
ulphy_status ulphy_lte_deinterleave(ulphy_lte_interleaver *interleaver,
                                    uint32_t width,
                                    const int8_t *columns,
                                    size_t columns_len,
                                    int8_t *data,
                                    size_t data_len,
                                    int8_t *ri,
                                    size_t ri_len,
                                    int8_t *ack,
                                    size_t ack_len,
                                    int8_t *confined,
                                    size_t confined_len);

// Writes RI and then HARQ-ACK into their entries of `columns`, and leaves the others alone.
ulphy_status ulphy_lte_insert_control(ulphy_lte_interleaver *interleaver,
                                      uint32_t width,
                                      const uint8_t *ri,
                                      size_t ri_len,
                                      const uint8_t *ack,
                                      size_t ack_len,
                                      uint8_t *columns,
                                      size_t columns_len);

// The inverse, on LLRs. RI that HARQ-ACK punctured comes out as zeros.
ulphy_status ulphy_lte_extract_control(ulphy_lte_interleaver *interleaver,
                                       uint32_t width,
                                       const int8_t *columns,
                                       size_t columns_len,
                                       int8_t *ri,
                                       size_t ri_len,
                                       int8_t *ack,
                                       size_t ack_len);

// Builds a multiplexer for widths of up to `max_width`, 1..=32.
ulphy_status ulphy_nr_multiplexer_new(uint32_t max_width, ulphy_nr_multiplexer **multiplexer);

// Frees a multiplexer.
void ulphy_nr_multiplexer_free(ulphy_nr_multiplexer *multiplexer);

// Sets the layout from the caller's own numbers of REs.
ulphy_status ulphy_nr_multiplexer_set(ulphy_nr_multiplexer *multiplexer, const ulphy_nr_demand *demand);

// Takes the layout of a plan.
ulphy_status ulphy_nr_multiplexer_set_plan(ulphy_nr_multiplexer *multiplexer,
                                           const ulphy_nr_pusch_plan *plan);

// Gives the layout's sizes.
ulphy_status ulphy_nr_multiplexer_info(const ulphy_nr_multiplexer *multiplexer,
                                       ulphy_nr_multiplexer_sizes *sizes);

// Fills `codeword` from the streams.
ulphy_status ulphy_nr_multiplex(ulphy_nr_multiplexer *multiplexer,
                                uint32_t width,
                                const uint8_t *data,
                                size_t data_len,
                                const uint8_t *ack,
                                size_t ack_len,
                                const uint8_t *csi1,
                                size_t csi1_len,
                                const uint8_t *csi2,
                                size_t csi2_len,
                                uint8_t *codeword,
                                size_t codeword_len);

// The inverse, on LLRs. REs that HARQ-ACK punctured come out as zeros.
ulphy_status ulphy_nr_demultiplex(ulphy_nr_multiplexer *multiplexer,
                                  uint32_t width,
                                  const int8_t *codeword,
                                  size_t codeword_len,
                                  int8_t *data,
                                  size_t data_len,
                                  int8_t *ack,
                                  size_t ack_len,
                                  int8_t *csi1,
                                  size_t csi1_len,
                                  int8_t *csi2,
                                  size_t csi2_len);

// Plans the DFT of every size up to `max_prbs` PRBs, 1..=275. It reads the option `isa`.
ulphy_status ulphy_precoder_new(uint32_t max_prbs,
                                const ulphy_options *options,
                                ulphy_precoder **precoder);

// Frees a precoder.
void ulphy_precoder_free(ulphy_precoder *precoder);

// Precodes whole symbols of 12 · `prbs` values, where `prbs` is 2^a · 3^b · 5^c. `output` is as long as `input`.
ulphy_status ulphy_precode(ulphy_precoder *precoder,
                           uint32_t prbs,
                           const ulphy_cf32 *input,
                           size_t input_len,
                           ulphy_cf32 *output,
                           size_t output_len);

// The inverse.
ulphy_status ulphy_deprecode(ulphy_precoder *precoder,
                             uint32_t prbs,
                             const ulphy_cf32 *input,
                             size_t input_len,
                             ulphy_cf32 *output,
                             size_t output_len);

// Tabulates the sequences. It reads the option `isa`.
ulphy_status ulphy_nr_sequencer_new(const ulphy_options *options, ulphy_nr_sequencer **sequencer);

// Frees a sequencer.
void ulphy_nr_sequencer_free(ulphy_nr_sequencer *sequencer);

// Writes a complex factor times the sequence into each PRB of the interlace, and leaves the PRBs between alone.
ulphy_status ulphy_nr_sequence_generate(const ulphy_nr_sequencer *sequencer,
                                        const ulphy_nr_sequence *sequence,
                                        float factor_re,
                                        float factor_im,
                                        ulphy_cf32 *stretch,
                                        size_t stretch_len);

// The inverse: gives each PRB's factor, multiplied by that PRB's channel. Other cyclic shifts of the group give 0.
ulphy_status ulphy_nr_sequence_correlate(const ulphy_nr_sequencer *sequencer,
                                         const ulphy_nr_sequence *sequence,
                                         const ulphy_cf32 *stretch,
                                         size_t stretch_len,
                                         ulphy_cf32 *factors,
                                         size_t factors_len);

// Builds an NR pipeline with all its buffers. `context` goes to `clock`, and must outlive the three ends.
ulphy_status ulphy_nr_pipeline_new(const ulphy_nr_carrier *carrier,
                                   const ulphy_ofdm_config *ofdm,
                                   const ulphy_pipeline_config *config,
                                   ulphy_clock clock,
                                   void *context,
                                   ulphy_pipeline *pipeline);

// Builds an LTE pipeline with all its buffers. `context` goes to `clock`, and must outlive the three ends.
ulphy_status ulphy_lte_pipeline_new(const ulphy_lte_cell *cell,
                                    const ulphy_ofdm_config *ofdm,
                                    const ulphy_pipeline_config *config,
                                    ulphy_clock clock,
                                    void *context,
                                    ulphy_pipeline *pipeline);

// Frees the stack's end. The worker finishes the slots that are queued, and stops.
void ulphy_submitter_free(ulphy_submitter *submitter);

// Moves `time` on by `slots`, or back if that is negative. The frame number and the clock wrap.
ulphy_status ulphy_submitter_advance(const ulphy_submitter *submitter,
                                     ulphy_slot_time *time,
                                     int32_t slots);

// Starts a slot with no transmissions.
ulphy_status ulphy_submitter_begin(ulphy_submitter *submitter);

// Adds a PUSCH and copies its payload. The worker plans it, so most faults show in `ulphy_submitter_next_refusal`.
ulphy_status ulphy_submitter_add_nr_pusch(ulphy_submitter *submitter,
                                          const ulphy_nr_pusch_grant *grant,
                                          const ulphy_nr_pusch_payload *payload);

// Adds a PUCCH likewise. It goes on the first layer.
ulphy_status ulphy_submitter_add_nr_pucch(ulphy_submitter *submitter,
                                          const ulphy_nr_pucch_grant *grant,
                                          const ulphy_nr_pucch_payload *payload);

// Adds an NR SRS, with a layer for each port. A periodic one sends nothing outside its slots.
ulphy_status ulphy_submitter_add_nr_srs(ulphy_submitter *submitter, const ulphy_nr_srs_grant *grant);

// Adds an NR PRACH preamble, which must be the slot's only transmission. Its burst lasts to the end of its last slot.
// The later slots need not be submitted; if they are, they must be empty, and their bursts have no samples.
ulphy_status ulphy_submitter_add_nr_prach(ulphy_submitter *submitter, const ulphy_nr_prach_grant *grant);

// Adds an LTE PUSCH likewise.
ulphy_status ulphy_submitter_add_lte_pusch(ulphy_submitter *submitter,
                                           const ulphy_lte_pusch_grant *grant,
                                           const ulphy_lte_pusch_payload *payload);

// Adds an LTE PUCCH likewise. It goes on the first layer.
ulphy_status ulphy_submitter_add_lte_pucch(ulphy_submitter *submitter,
                                           const ulphy_lte_pucch_grant *grant,
                                           const ulphy_lte_pucch_payload *payload);

// Adds an LTE SRS, with a layer for each port. A periodic one sends nothing outside its subframes.
ulphy_status ulphy_submitter_add_lte_srs(ulphy_submitter *submitter, const ulphy_lte_srs_grant *grant);

// Adds an LTE PRACH preamble, which must be the subframe's only transmission. Its burst lasts for all its subframes.
// The later ones need not be submitted; if they are, they must be empty, and their bursts have no samples.
ulphy_status ulphy_submitter_add_lte_prach(ulphy_submitter *submitter,
                                           const ulphy_lte_prach_grant *grant);

// Applies a CP extension to an NR slot's earliest transmission.
ulphy_status ulphy_submitter_extend_prefix(ulphy_submitter *submitter,
                                           const ulphy_nr_extension *extension);

// Queues the transmissions for `time`, whose slot number replaces that in each grant. Air times must rise, and lie
// within a second of the clock. After `ULPHY_ERROR_LATE` or `ULPHY_ERROR_QUEUE_FULL` they are still here.
ulphy_status ulphy_submitter_submit(ulphy_submitter *submitter, const ulphy_slot_time *time);

// Gives the oldest unread slot that the worker refused, or returns `ULPHY_NOTHING`. `ulphy_error_message` and
// `ulphy_error_field` then tell the reason.
ulphy_status ulphy_submitter_next_refusal(ulphy_submitter *submitter, ulphy_slot_time *time);

// Frees the worker, which stops the pipeline. It waits for a spawned thread to finish the slot at hand.
void ulphy_worker_free(ulphy_worker *worker);

// Encodes or drops the oldest slot. It returns `ULPHY_NOTHING` if none is queued or no sample buffer is free.
ulphy_status ulphy_worker_step(ulphy_worker *worker);

// Starts a thread that steps the worker until it is freed. `config` may be null.
//
// `refusals` counts the settings that the system refused. The thread runs without those, and `ulphy_error_message`
// and `ulphy_error_field` tell of the first.
ulphy_status ulphy_worker_spawn(ulphy_worker *worker,
                                const ulphy_thread_config *config,
                                uint32_t *refusals);

// Frees the radio's end, which stops the pipeline.
void ulphy_radio_free(ulphy_radio *radio);

// Offers the oldest finished slot that can still be sent, or returns `ULPHY_NOTHING`. The slot stays on offer until it
// is taken or its last start is missed.
ulphy_status ulphy_radio_poll(ulphy_radio *radio, ulphy_offer *offer);

// Reports the LBT result `access`, a `ulphy_access`, for the slot on offer. It gives the samples, or drops the slot
// with `ULPHY_ERROR_CHANNEL_BUSY` or `ULPHY_ERROR_LATE`.
ulphy_status ulphy_radio_take(ulphy_radio *radio,
                              uint32_t access,
                              uint64_t clear_from,
                              ulphy_burst *burst);

// Gives the pipeline's counts, on the stack's thread.
ulphy_status ulphy_submitter_counters(const ulphy_submitter *submitter, ulphy_counters *counters);

// The same on the radio's thread.
ulphy_status ulphy_radio_counters(const ulphy_radio *radio, ulphy_counters *counters);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

/* Each struct's defaults. _default passes the size that this header knows to the library's _init. */

#ifdef __cplusplus
extern "C" {
#endif

ulphy_status ulphy_block_outcome_init(ulphy_block_outcome *value, uint32_t size);
static inline ulphy_block_outcome ulphy_block_outcome_default(void) {
  ulphy_block_outcome value;
  ulphy_block_outcome_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_burst_init(ulphy_burst *value, uint32_t size);
static inline ulphy_burst ulphy_burst_default(void) {
  ulphy_burst value;
  ulphy_burst_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_counters_init(ulphy_counters *value, uint32_t size);
static inline ulphy_counters ulphy_counters_default(void) {
  ulphy_counters value;
  ulphy_counters_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_hints_init(ulphy_hints *value, uint32_t size);
static inline ulphy_hints ulphy_hints_default(void) {
  ulphy_hints value;
  ulphy_hints_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_cell_init(ulphy_lte_cell *value, uint32_t size);
static inline ulphy_lte_cell ulphy_lte_cell_default(void) {
  ulphy_lte_cell value;
  ulphy_lte_cell_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_dci_format0_init(ulphy_lte_dci_format0 *value, uint32_t size);
static inline ulphy_lte_dci_format0 ulphy_lte_dci_format0_default(void) {
  ulphy_lte_dci_format0 value;
  ulphy_lte_dci_format0_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_dci_occasion_init(ulphy_lte_dci_occasion *value, uint32_t size);
static inline ulphy_lte_dci_occasion ulphy_lte_dci_occasion_default(void) {
  ulphy_lte_dci_occasion value;
  ulphy_lte_dci_occasion_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_dci_transmission_init(ulphy_lte_dci_transmission *value, uint32_t size);
static inline ulphy_lte_dci_transmission ulphy_lte_dci_transmission_default(void) {
  ulphy_lte_dci_transmission value;
  ulphy_lte_dci_transmission_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_dci_ue_init(ulphy_lte_dci_ue *value, uint32_t size);
static inline ulphy_lte_dci_ue ulphy_lte_dci_ue_default(void) {
  ulphy_lte_dci_ue value;
  ulphy_lte_dci_ue_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_feedback_decision_init(ulphy_lte_feedback_decision *value, uint32_t size);
static inline ulphy_lte_feedback_decision ulphy_lte_feedback_decision_default(void) {
  ulphy_lte_feedback_decision value;
  ulphy_lte_feedback_decision_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_feedback_occasion_init(ulphy_lte_feedback_occasion *value, uint32_t size);
static inline ulphy_lte_feedback_occasion ulphy_lte_feedback_occasion_default(void) {
  ulphy_lte_feedback_occasion value;
  ulphy_lte_feedback_occasion_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_feedback_ue_init(ulphy_lte_feedback_ue *value, uint32_t size);
static inline ulphy_lte_feedback_ue ulphy_lte_feedback_ue_default(void) {
  ulphy_lte_feedback_ue value;
  ulphy_lte_feedback_ue_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_interleaver_sizes_init(ulphy_lte_interleaver_sizes *value, uint32_t size);
static inline ulphy_lte_interleaver_sizes ulphy_lte_interleaver_sizes_default(void) {
  ulphy_lte_interleaver_sizes value;
  ulphy_lte_interleaver_sizes_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_prach_grant_init(ulphy_lte_prach_grant *value, uint32_t size);
static inline ulphy_lte_prach_grant ulphy_lte_prach_grant_default(void) {
  ulphy_lte_prach_grant value;
  ulphy_lte_prach_grant_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_prach_info_init(ulphy_lte_prach_info *value, uint32_t size);
static inline ulphy_lte_prach_info ulphy_lte_prach_info_default(void) {
  ulphy_lte_prach_info value;
  ulphy_lte_prach_info_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_prach_occasions_init(ulphy_lte_prach_occasions *value, uint32_t size);
static inline ulphy_lte_prach_occasions ulphy_lte_prach_occasions_default(void) {
  ulphy_lte_prach_occasions value;
  ulphy_lte_prach_occasions_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_prach_schedule_init(ulphy_lte_prach_schedule *value, uint32_t size);
static inline ulphy_lte_prach_schedule ulphy_lte_prach_schedule_default(void) {
  ulphy_lte_prach_schedule value;
  ulphy_lte_prach_schedule_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_pucch_grant_init(ulphy_lte_pucch_grant *value, uint32_t size);
static inline ulphy_lte_pucch_grant ulphy_lte_pucch_grant_default(void) {
  ulphy_lte_pucch_grant value;
  ulphy_lte_pucch_grant_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_pucch_info_init(ulphy_lte_pucch_info *value, uint32_t size);
static inline ulphy_lte_pucch_info ulphy_lte_pucch_info_default(void) {
  ulphy_lte_pucch_info value;
  ulphy_lte_pucch_info_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_pucch_payload_init(ulphy_lte_pucch_payload *value, uint32_t size);
static inline ulphy_lte_pucch_payload ulphy_lte_pucch_payload_default(void) {
  ulphy_lte_pucch_payload value;
  ulphy_lte_pucch_payload_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_pusch_grant_init(ulphy_lte_pusch_grant *value, uint32_t size);
static inline ulphy_lte_pusch_grant ulphy_lte_pusch_grant_default(void) {
  ulphy_lte_pusch_grant value;
  ulphy_lte_pusch_grant_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_pusch_info_init(ulphy_lte_pusch_info *value, uint32_t size);
static inline ulphy_lte_pusch_info ulphy_lte_pusch_info_default(void) {
  ulphy_lte_pusch_info value;
  ulphy_lte_pusch_info_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_pusch_payload_init(ulphy_lte_pusch_payload *value, uint32_t size);
static inline ulphy_lte_pusch_payload ulphy_lte_pusch_payload_default(void) {
  ulphy_lte_pusch_payload value;
  ulphy_lte_pusch_payload_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_rar_grant_init(ulphy_lte_rar_grant *value, uint32_t size);
static inline ulphy_lte_rar_grant ulphy_lte_rar_grant_default(void) {
  ulphy_lte_rar_grant value;
  ulphy_lte_rar_grant_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_selection_reading_init(ulphy_lte_selection_reading *value, uint32_t size);
static inline ulphy_lte_selection_reading ulphy_lte_selection_reading_default(void) {
  ulphy_lte_selection_reading value;
  ulphy_lte_selection_reading_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_srs_config_init(ulphy_lte_srs_config *value, uint32_t size);
static inline ulphy_lte_srs_config ulphy_lte_srs_config_default(void) {
  ulphy_lte_srs_config value;
  ulphy_lte_srs_config_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_srs_decision_init(ulphy_lte_srs_decision *value, uint32_t size);
static inline ulphy_lte_srs_decision ulphy_lte_srs_decision_default(void) {
  ulphy_lte_srs_decision value;
  ulphy_lte_srs_decision_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_srs_grant_init(ulphy_lte_srs_grant *value, uint32_t size);
static inline ulphy_lte_srs_grant ulphy_lte_srs_grant_default(void) {
  ulphy_lte_srs_grant value;
  ulphy_lte_srs_grant_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_srs_info_init(ulphy_lte_srs_info *value, uint32_t size);
static inline ulphy_lte_srs_info ulphy_lte_srs_info_default(void) {
  ulphy_lte_srs_info value;
  ulphy_lte_srs_info_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_lte_srs_subframe_init(ulphy_lte_srs_subframe *value, uint32_t size);
static inline ulphy_lte_srs_subframe ulphy_lte_srs_subframe_default(void) {
  ulphy_lte_srs_subframe value;
  ulphy_lte_srs_subframe_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_measurements_init(ulphy_measurements *value, uint32_t size);
static inline ulphy_measurements ulphy_measurements_default(void) {
  ulphy_measurements value;
  ulphy_measurements_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_carrier_init(ulphy_nr_carrier *value, uint32_t size);
static inline ulphy_nr_carrier ulphy_nr_carrier_default(void) {
  ulphy_nr_carrier value;
  ulphy_nr_carrier_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_dci_init(ulphy_nr_dci *value, uint32_t size);
static inline ulphy_nr_dci ulphy_nr_dci_default(void) {
  ulphy_nr_dci value;
  ulphy_nr_dci_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_dci_occasion_init(ulphy_nr_dci_occasion *value, uint32_t size);
static inline ulphy_nr_dci_occasion ulphy_nr_dci_occasion_default(void) {
  ulphy_nr_dci_occasion value;
  ulphy_nr_dci_occasion_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_dci_transmission_init(ulphy_nr_dci_transmission *value, uint32_t size);
static inline ulphy_nr_dci_transmission ulphy_nr_dci_transmission_default(void) {
  ulphy_nr_dci_transmission value;
  ulphy_nr_dci_transmission_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_dci_ue_init(ulphy_nr_dci_ue *value, uint32_t size);
static inline ulphy_nr_dci_ue ulphy_nr_dci_ue_default(void) {
  ulphy_nr_dci_ue value;
  ulphy_nr_dci_ue_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_dci_widths_init(ulphy_nr_dci_widths *value, uint32_t size);
static inline ulphy_nr_dci_widths ulphy_nr_dci_widths_default(void) {
  ulphy_nr_dci_widths value;
  ulphy_nr_dci_widths_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_demand_init(ulphy_nr_demand *value, uint32_t size);
static inline ulphy_nr_demand ulphy_nr_demand_default(void) {
  ulphy_nr_demand value;
  ulphy_nr_demand_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_extension_init(ulphy_nr_extension *value, uint32_t size);
static inline ulphy_nr_extension ulphy_nr_extension_default(void) {
  ulphy_nr_extension value;
  ulphy_nr_extension_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_multiplexer_sizes_init(ulphy_nr_multiplexer_sizes *value, uint32_t size);
static inline ulphy_nr_multiplexer_sizes ulphy_nr_multiplexer_sizes_default(void) {
  ulphy_nr_multiplexer_sizes value;
  ulphy_nr_multiplexer_sizes_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_prach_grant_init(ulphy_nr_prach_grant *value, uint32_t size);
static inline ulphy_nr_prach_grant ulphy_nr_prach_grant_default(void) {
  ulphy_nr_prach_grant value;
  ulphy_nr_prach_grant_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_prach_info_init(ulphy_nr_prach_info *value, uint32_t size);
static inline ulphy_nr_prach_info ulphy_nr_prach_info_default(void) {
  ulphy_nr_prach_info value;
  ulphy_nr_prach_info_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_prach_occasions_init(ulphy_nr_prach_occasions *value, uint32_t size);
static inline ulphy_nr_prach_occasions ulphy_nr_prach_occasions_default(void) {
  ulphy_nr_prach_occasions value;
  ulphy_nr_prach_occasions_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_prach_schedule_init(ulphy_nr_prach_schedule *value, uint32_t size);
static inline ulphy_nr_prach_schedule ulphy_nr_prach_schedule_default(void) {
  ulphy_nr_prach_schedule value;
  ulphy_nr_prach_schedule_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_precoding_choice_init(ulphy_nr_precoding_choice *value, uint32_t size);
static inline ulphy_nr_precoding_choice ulphy_nr_precoding_choice_default(void) {
  ulphy_nr_precoding_choice value;
  ulphy_nr_precoding_choice_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_precoding_limits_init(ulphy_nr_precoding_limits *value, uint32_t size);
static inline ulphy_nr_precoding_limits ulphy_nr_precoding_limits_default(void) {
  ulphy_nr_precoding_limits value;
  ulphy_nr_precoding_limits_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_pucch_grant_init(ulphy_nr_pucch_grant *value, uint32_t size);
static inline ulphy_nr_pucch_grant ulphy_nr_pucch_grant_default(void) {
  ulphy_nr_pucch_grant value;
  ulphy_nr_pucch_grant_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_pucch_info_init(ulphy_nr_pucch_info *value, uint32_t size);
static inline ulphy_nr_pucch_info ulphy_nr_pucch_info_default(void) {
  ulphy_nr_pucch_info value;
  ulphy_nr_pucch_info_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_pucch_payload_init(ulphy_nr_pucch_payload *value, uint32_t size);
static inline ulphy_nr_pucch_payload ulphy_nr_pucch_payload_default(void) {
  ulphy_nr_pucch_payload value;
  ulphy_nr_pucch_payload_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_pusch_grant_init(ulphy_nr_pusch_grant *value, uint32_t size);
static inline ulphy_nr_pusch_grant ulphy_nr_pusch_grant_default(void) {
  ulphy_nr_pusch_grant value;
  ulphy_nr_pusch_grant_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_pusch_info_init(ulphy_nr_pusch_info *value, uint32_t size);
static inline ulphy_nr_pusch_info ulphy_nr_pusch_info_default(void) {
  ulphy_nr_pusch_info value;
  ulphy_nr_pusch_info_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_pusch_payload_init(ulphy_nr_pusch_payload *value, uint32_t size);
static inline ulphy_nr_pusch_payload ulphy_nr_pusch_payload_default(void) {
  ulphy_nr_pusch_payload value;
  ulphy_nr_pusch_payload_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_pusch_repetition_init(ulphy_nr_pusch_repetition *value, uint32_t size);
static inline ulphy_nr_pusch_repetition ulphy_nr_pusch_repetition_default(void) {
  ulphy_nr_pusch_repetition value;
  ulphy_nr_pusch_repetition_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_rar_grant_init(ulphy_nr_rar_grant *value, uint32_t size);
static inline ulphy_nr_rar_grant ulphy_nr_rar_grant_default(void) {
  ulphy_nr_rar_grant value;
  ulphy_nr_rar_grant_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_sequence_init(ulphy_nr_sequence *value, uint32_t size);
static inline ulphy_nr_sequence ulphy_nr_sequence_default(void) {
  ulphy_nr_sequence value;
  ulphy_nr_sequence_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_srs_grant_init(ulphy_nr_srs_grant *value, uint32_t size);
static inline ulphy_nr_srs_grant ulphy_nr_srs_grant_default(void) {
  ulphy_nr_srs_grant value;
  ulphy_nr_srs_grant_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_nr_srs_info_init(ulphy_nr_srs_info *value, uint32_t size);
static inline ulphy_nr_srs_info ulphy_nr_srs_info_default(void) {
  ulphy_nr_srs_info value;
  ulphy_nr_srs_info_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_ofdm_config_init(ulphy_ofdm_config *value, uint32_t size);
static inline ulphy_ofdm_config ulphy_ofdm_config_default(void) {
  ulphy_ofdm_config value;
  ulphy_ofdm_config_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_ofdm_info_init(ulphy_ofdm_info *value, uint32_t size);
static inline ulphy_ofdm_info ulphy_ofdm_info_default(void) {
  ulphy_ofdm_info value;
  ulphy_ofdm_info_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_offer_init(ulphy_offer *value, uint32_t size);
static inline ulphy_offer ulphy_offer_default(void) {
  ulphy_offer value;
  ulphy_offer_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_options_init(ulphy_options *value, uint32_t size);
static inline ulphy_options ulphy_options_default(void) {
  ulphy_options value;
  ulphy_options_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_pipeline_config_init(ulphy_pipeline_config *value, uint32_t size);
static inline ulphy_pipeline_config ulphy_pipeline_config_default(void) {
  ulphy_pipeline_config value;
  ulphy_pipeline_config_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_preambles_init(ulphy_preambles *value, uint32_t size);
static inline ulphy_preambles ulphy_preambles_default(void) {
  ulphy_preambles value;
  ulphy_preambles_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_share_init(ulphy_share *value, uint32_t size);
static inline ulphy_share ulphy_share_default(void) {
  ulphy_share value;
  ulphy_share_init(&value, sizeof value);
  return value;
}

ulphy_status ulphy_thread_config_init(ulphy_thread_config *value, uint32_t size);
static inline ulphy_thread_config ulphy_thread_config_default(void) {
  ulphy_thread_config value;
  ulphy_thread_config_init(&value, sizeof value);
  return value;
}

#ifdef __cplusplus
}
#endif

#endif /* ULPHY_H */
