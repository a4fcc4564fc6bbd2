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
