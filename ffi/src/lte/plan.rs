//! The plan of an LTE PUSCH.

use ulphy::lte::pusch::Plan;

use crate::args::{Args, call, create, free, read, ready};
use crate::*;

/// A validated LTE PUSCH grant, with every size and position computed. Allocate one at start-up and set it in each
/// subframe.
#[derive(Debug)]
pub struct ulphy_lte_pusch_plan(Option<Plan>);

impl ulphy_lte_pusch_plan {
    pub(crate) unsafe fn get<'a>(args: &mut Args, field: &'static str, plan: *const Self) -> Outcome<&'a Plan> {
        ready(field, args.handle(field, plan)?.0.as_ref(), NOT_PLANNED)
    }
}

/// The sizes of an LTE PUSCH.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_pusch_info {
    /// The struct's size.
    pub size: u32,
    /// The REs of the grid that the transmitter needs: ports × symbols × subcarriers.
    pub grid_len: u32,
    /// The number of PRBs that are transmitted.
    pub prbs: u32,
    /// The layers of both codewords.
    pub layers: u32,
    /// N_symb^PUSCH.
    pub data_symbols: u32,
    /// Flag: the PUSCH has a DM-RS of its own. Some subslots and UpPTS have none.
    pub has_dmrs: u32,
    /// The TBS of each codeword in bits: a multiple of 8.
    pub block_bits: [u32; 2],
    /// C, the code blocks of each codeword.
    pub code_blocks: [u32; 2],
    /// G, the coded UL-SCH bits of each codeword.
    pub data_bits: [u32; 2],
    /// The bits of each codeword after the interleaver.
    pub codeword_bits: [u32; 2],
    /// The planes of the transmitter's grid: the antenna ports with precoding, or else the layers.
    pub ports: u32,
    /// The lowest PRB in each slot, after any frequency hopping.
    pub lowest_prbs: [u32; 2],
}

growable!(ulphy_lte_pusch_info, ulphy_lte_pusch_info_init, last: lowest_prbs);

/// Allocates an empty plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_plan_new(plan: *mut *mut ulphy_lte_pusch_plan) -> ulphy_status {
    create("plan", plan, || Ok(ulphy_lte_pusch_plan(None)))
}

/// Frees a plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_plan_free(plan: *mut ulphy_lte_pusch_plan) {
    free(plan);
}

/// Checks and plans `grant`. A failure leaves the plan empty, so that an old grant is never used by mistake.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_plan_set(
    plan: *mut ulphy_lte_pusch_plan,
    cell: *const ulphy_lte_cell,
    grant: *const ulphy_lte_pusch_grant,
) -> ulphy_status {
    call(|args| {
        let plan = args.handle_mut("plan", plan)?;
        plan.0 = None;
        let cell = read_cell(cell)?;
        plan.0 = Some(Plan::new(&cell, &read("grant", grant)?.convert()?)?);
        Ok(())
    })
}

/// Gives the plan's sizes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_plan_info(
    plan: *const ulphy_lte_pusch_plan,
    info: *mut ulphy_lte_pusch_info,
) -> ulphy_status {
    call(|args| {
        let plan = ulphy_lte_pusch_plan::get(args, "plan", plan)?;
        let each = |size: fn(&Plan, usize) -> usize| [0, 1].map(|codeword| size(plan, codeword) as u32);
        args.report("info", info)?.write(ulphy_lte_pusch_info {
            grid_len: plan.grid_len() as u32,
            prbs: plan.prbs().into(),
            layers: plan.layers().into(),
            data_symbols: plan.data_symbols().into(),
            has_dmrs: plan.has_dmrs().into(),
            block_bits: each(Plan::block_bits),
            code_blocks: each(Plan::code_blocks),
            data_bits: each(Plan::data_bits),
            codeword_bits: each(Plan::codeword_bits),
            ports: plan.ports().into(),
            lowest_prbs: plan.lowest_prbs().map(u32::from),
            ..Default::default()
        });
        Ok(())
    })
}

/// Gives the resources of the UCI type `control`: `ULPHY_ACK`, `ULPHY_RI`, `ULPHY_CQI` or `ULPHY_AUL_UCI`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_plan_share(
    plan: *const ulphy_lte_pusch_plan,
    control: u32,
    share: *mut ulphy_share,
) -> ulphy_status {
    call(|args| {
        let plan = ulphy_lte_pusch_plan::get(args, "plan", plan)?;
        let taken = choose!("control", control,
            ULPHY_ACK => plan.ack(),
            ULPHY_RI => plan.ri(),
            ULPHY_CQI => plan.cqi(),
            ULPHY_AUL_UCI => plan.aul_uci(),
        );
        args.report("share", share)?.write(taken.into());
        Ok(())
    })
}
