//! The plan of an NR PUSCH.

use ulphy::nr::pusch::Plan;

use crate::args::{Args, call, create, free, read, ready};
use crate::*;

/// A validated NR PUSCH grant, with every size and position computed. Allocate one at start-up and set it in each slot.
#[derive(Debug)]
pub struct ulphy_nr_pusch_plan(Option<Plan>);

impl ulphy_nr_pusch_plan {
    pub(crate) unsafe fn get<'a>(args: &mut Args, field: &'static str, plan: *const Self) -> Outcome<&'a Plan> {
        ready(field, args.handle(field, plan)?.0.as_ref(), NOT_PLANNED)
    }
}

/// The sizes of an NR PUSCH.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_pusch_info {
    /// The struct's size.
    pub size: u32,
    /// The REs of the grid that the transmitter needs: `ports` × symbols × subcarriers.
    pub grid_len: u32,
    /// The number of PRBs that are transmitted.
    pub prbs: u32,
    /// The TBS in bits: a multiple of 8.
    pub block_bits: u32,
    /// C, the number of code blocks.
    pub code_blocks: u32,
    /// The LDPC base graph, 1 or 2; 0 without a transport block.
    pub base_graph: u32,
    /// Z_c, the LDPC lifting size.
    pub lifting_size: u32,
    /// G, the bits of the multiplexed codeword.
    pub codeword_bits: u32,
    /// The planes of the transmitter's grid: the antenna ports with precoding, or else the layers.
    pub ports: u32,
}

growable!(ulphy_nr_pusch_info, ulphy_nr_pusch_info_init, last: ports);

/// Allocates an empty plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_plan_new(plan: *mut *mut ulphy_nr_pusch_plan) -> ulphy_status {
    create("plan", plan, || Ok(ulphy_nr_pusch_plan(None)))
}

/// Frees a plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_plan_free(plan: *mut ulphy_nr_pusch_plan) {
    free(plan);
}

/// Checks and plans `grant`. A failure leaves the plan empty, so that an old grant is never used by mistake.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_plan_set(
    plan: *mut ulphy_nr_pusch_plan,
    carrier: *const ulphy_nr_carrier,
    grant: *const ulphy_nr_pusch_grant,
) -> ulphy_status {
    call(|args| {
        let plan = args.handle_mut("plan", plan)?;
        plan.0 = None;
        let carrier = read_carrier(carrier)?;
        plan.0 = Some(Plan::new(&carrier, &read("grant", grant)?.convert(&carrier)?)?);
        Ok(())
    })
}

/// Gives the plan's sizes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_plan_info(
    plan: *const ulphy_nr_pusch_plan,
    info: *mut ulphy_nr_pusch_info,
) -> ulphy_status {
    call(|args| {
        let plan = ulphy_nr_pusch_plan::get(args, "plan", plan)?;
        let (base_graph, lifting_size) = plan.ldpc_graph().unwrap_or_default();
        args.report("info", info)?.write(ulphy_nr_pusch_info {
            grid_len: plan.grid_len() as u32,
            prbs: plan.prbs().into(),
            block_bits: plan.block_bits() as u32,
            code_blocks: plan.code_blocks() as u32,
            base_graph: base_graph.into(),
            lifting_size: lifting_size as u32,
            codeword_bits: plan.codeword_bits() as u32,
            ports: plan.ports().into(),
            ..Default::default()
        });
        Ok(())
    })
}

/// Gives the resources of the UCI type `control`: `ULPHY_ACK` with any CG-UCI, `ULPHY_CSI1` or `ULPHY_CSI2`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_plan_share(
    plan: *const ulphy_nr_pusch_plan,
    control: u32,
    share: *mut ulphy_share,
) -> ulphy_status {
    call(|args| {
        let plan = ulphy_nr_pusch_plan::get(args, "plan", plan)?;
        let taken =
            choose!("control", control, ULPHY_ACK => plan.ack(), ULPHY_CSI1 => plan.csi1(), ULPHY_CSI2 => plan.csi2());
        args.report("share", share)?.write(taken.into());
        Ok(())
    })
}

/// Computes TBS_LBRM (TS 38.212 §5.4.2.1) from the widest bandwidth part, the most layers, and `ULPHY_QAM64` or
/// `ULPHY_QAM256`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_limited_buffer_bits(
    max_prbs: u32,
    max_layers: u32,
    max_modulation: u32,
    bits: *mut u32,
) -> ulphy_status {
    call(|args| {
        let (prbs, layers) = (members::narrow("max_prbs", max_prbs)?, members::narrow("max_layers", max_layers)?);
        let size = ulphy::nr::pusch::limited_buffer_bits(prbs, layers, modulation("max_modulation", max_modulation)?)?;
        args.result("bits", bits)?.write(size);
        Ok(())
    })
}
