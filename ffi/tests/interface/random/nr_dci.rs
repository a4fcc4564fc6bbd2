//! NR's HARQ process.

use super::*;

pub fn process(draw: &mut Draw) -> Option<()> {
    let carrier = draw.mutate(ulphy_nr_carrier { scs_khz: 30, n_prb: 51, ..Default::default() }, 3);
    let ue = ulphy_nr_dci_ue { mimo_srs_ports: [4; 4], mimo_max_rank: 4, ptrs: [1; 2], ..Default::default() };
    let (ue, mut grant, mut repetition, mut told) =
        (draw.mutate(ue, 12), Default::default(), Default::default(), Default::default());
    handle!(process = ulphy_nr_dci_process_new(), ulphy_nr_dci_process_free);
    for _ in 0..3 {
        let (at, rar) = (draw.mutate(ulphy_nr_dci_occasion::default(), 2), draw.mutate(Default::default(), 3));
        let format = u32::from(draw.byte() % 2);
        let mut dci = draw.mutate(ulphy_nr_dci { format, ..Default::default() }, 4);
        let (grant, repetition, told) = (&raw mut grant, &raw mut repetition, &raw mut told);
        let [active, indicated] = [(); 2].map(|()| draw.mutate(ulphy_nr_dci_widths::default(), 3));
        attempt!(match draw.byte() % 8 {
            0..=3 => ulphy_nr_dci_process_on_dci(process, &carrier, &ue, &at, &dci, grant, repetition, told),
            4 => ulphy_nr_dci_process_on_rar(process, &carrier, &ue, &at, &rar, draw.number(), grant, repetition, told),
            5 => ulphy_nr_dci_set_uci(told, draw.number(), draw.number(), draw.number(), grant),
            6 => ulphy_nr_dci_switch_bwp(&mut dci, &active, &indicated),
            _ => ulphy_nr_rar_grant_to_bits(&rar, &mut 0),
        });
    }
    attempt!(ulphy_nr_riv(draw.mostly(51), draw.number(), draw.number(), &mut 0));
    attempt!(ulphy_nr_riv_prbs(draw.mostly(51), draw.number(), &mut 0, &mut 0));
    attempt!(ulphy_nr_sliv(draw.number(), draw.number(), &mut 0));
    attempt!(ulphy_nr_sliv_symbols(draw.number(), &mut 0, &mut 0));
    attempt!(ulphy_nr_dci_field_widths(&carrier, &ue, draw.number(), draw.number(), &mut Default::default()))
}
