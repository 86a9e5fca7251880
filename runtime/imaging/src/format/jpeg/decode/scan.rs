//! Works through one scan a band at a time, and finds its way again after damage.

use super::Health;
use super::bits::Bits;
use super::blocks::{Block, Carried};
use super::huffman::{Leaps, Purpose, Table};
use super::layout::{Layout, Store};
use crate::format::jpeg::segments::marker;
use crate::format::jpeg::stream::Scan;
use crate::machine::vectorized;
use std::ops::Range;

pub struct ScanReader<'a> {
    scan: &'a Scan<'a>,
    layouts: &'a [Layout],
    is_progressive: bool,
    /// For each member of the scan.
    codes: Vec<Codes>,
    progress: Progress<'a>,
}

/// Each is there if the scan needs it.
struct Codes {
    dc: Option<Box<Table>>,
    ac: Option<Box<Table>>,
    leaps: Option<Box<Leaps>>,
}

struct Progress<'a> {
    bits: Bits<'a>,
    carried: Carried,
    /// Until the next restart marker.
    units_left: usize,
    /// The number that it should have, from 0 to 7.
    next_restart: u8,
    /// Whether the scan has too few of them, once that has been asked.
    lacks_restarts: Option<bool>,
    /// Whether the data makes no sense until the next. The blocks in between stay as they were.
    is_lost: bool,
    health: Health,
}

impl<'a> ScanReader<'a> {
    /// `None` if one of its Huffman tables is missing or unsound.
    pub fn new(
        scan: &'a Scan,
        layouts: &'a [Layout],
        is_progressive: bool,
    ) -> Option<ScanReader<'a>> {
        let ac_purpose = if is_progressive { Purpose::ProgressiveAc } else { Purpose::Ac };
        let mut codes = Vec::new();
        for member in &scan.members {
            let has_dc = scan.first == 0 && !scan.refines;
            let dc = if has_dc { Some(Table::new(member.dc_codes?, Purpose::Dc)?) } else { None };
            let has_ac = scan.last > 0;
            let ac = if has_ac { Some(Table::new(member.ac_codes?, ac_purpose)?) } else { None };
            let leaves_some = !is_progressive && layouts[member.component].last_wanted < 63;
            let leaps = ac.as_deref().filter(|_| leaves_some).map(Leaps::new);
            codes.push(Codes { dc, ac, leaps });
        }
        let progress = Progress {
            bits: Bits::new(scan.data),
            carried: Carried::default(),
            units_left: if scan.restart_interval == 0 { usize::MAX } else { scan.restart_interval },
            next_restart: 0,
            lacks_restarts: None,
            is_lost: false,
            health: Health::Sound,
        };
        Some(ScanReader { scan, layouts, is_progressive, codes, progress })
    }

    /// Adds what the scan holds of these rows of units, which follow those of the last call.
    pub fn read(&mut self, unit_rows: Range<usize>, stores: &mut [Store]) {
        let scan = self.scan;
        // Each kind of scan gets a loop of its own, with the decoding of a block in line.
        macro_rules! each_block {
            ($decode:expr) => {
                vectorized!(self.each_block(
                    unit_rows,
                    stores,
                    #[inline(always)]
                    $decode
                ))
            };
        }
        match (self.is_progressive, scan.first, scan.refines) {
            (false, ..) => each_block!(|mut block, bits, codes, mean, _| {
                block.first_dc(bits, codes.dc.as_ref()?, mean, 0)?;
                block.whole_ac(bits, codes.ac.as_ref()?, codes.leaps.as_deref())
            }),
            (true, 0, false) => each_block!(|mut block, bits, codes, mean, _| {
                block.first_dc(bits, codes.dc.as_ref()?, mean, scan.low_bit)
            }),
            (true, 0, true) => {
                each_block!(|mut block, bits, _, _, _| block.refine_dc(bits, scan.low_bit))
            }
            (true, _, false) => each_block!(|mut block, bits, codes, _, empty_blocks| {
                block.first_ac(bits, codes.ac.as_ref()?, scan, empty_blocks)
            }),
            (true, _, true) => each_block!(|mut block, bits, codes, _, empty_blocks| {
                block.refine_ac(bits, codes.ac.as_ref()?, scan, empty_blocks)
            }),
        }
    }

    #[inline(always)]
    fn each_block(
        &mut self,
        unit_rows: Range<usize>,
        stores: &mut [Store],
        decode: impl Fn(Block, &mut Bits, &Codes, &mut i16, &mut u32) -> Option<()>,
    ) {
        let (members, progress) = (&self.scan.members, &mut self.progress);
        // In a scan of one component, each block is a unit.
        let is_alone = members.len() == 1;
        let Layout { across, down, .. } = self.layouts[members[0].component];
        let (rows, all_rows, cols) = if is_alone {
            let end = down.blocks.min(unit_rows.end * down.unit_blocks);
            (end - unit_rows.start * down.unit_blocks, down.blocks, across.blocks)
        } else {
            (unit_rows.len(), down.units, across.units)
        };
        // For each block of a unit: its member, its number in the first unit, and how much that
        // grows by with each unit across and each unit down.
        let mut unit = Vec::new();
        for (index, (member, codes)) in members.iter().zip(&self.codes).enumerate() {
            let layout = &self.layouts[member.component];
            let (wide, high) = if is_alone {
                (1, 1)
            } else {
                (layout.across.unit_blocks, layout.down.unit_blocks)
            };
            for at in 0..wide * high {
                let first = at / wide * layout.row_blocks + at % wide;
                let growth = (wide, high * layout.row_blocks);
                unit.push((index % 4, member.component, layout, codes, first, growth));
            }
        }
        for row in 0..rows {
            let mut col = 0;
            while col < cols {
                if progress.units_left == 0 {
                    progress.restart(self.scan, all_rows * cols);
                }
                let run = col..col + progress.units_left.min(cols - col);
                (col, progress.units_left) = (run.end, progress.units_left - run.len());
                if progress.is_lost {
                    continue;
                }
                let (mut bits, mut carried) = (progress.bits, progress.carried);
                'run: for col in run {
                    for &(index, component, layout, codes, first, growth) in &unit {
                        let number = first + col * growth.0 + row * growth.1;
                        let block = Block::new(layout, &mut stores[component], number);
                        let (mean, empty) = (&mut carried.means[index], &mut carried.empty_blocks);
                        if decode(block, &mut bits, codes, mean, empty).is_none()
                            || bits.is_overrun()
                        {
                            (progress.is_lost, progress.health) = (true, Health::Damaged);
                            break 'run;
                        }
                    }
                }
                (progress.bits, progress.carried) = (bits, carried);
            }
        }
    }

    /// Once every band is read.
    pub fn health(&self) -> Health {
        let Progress { bits, health, .. } = self.progress;
        let is_padding = |&byte: &u8| matches!(byte, 0 | 0xFF) || marker::is_restart(byte);
        let has_surplus = bits.has_surplus() || !bits.rest().iter().all(is_padding);
        health.max(if has_surplus { Health::Doubtful } else { Health::Sound })
    }
}

impl Progress<'_> {
    /// Goes on from the next restart marker of a scan that has so many `units`.
    fn restart(&mut self, scan: &Scan, units: usize) {
        let rest = self.bits.rest();
        let is_restart = |pair: &&[u8]| pair[0] == 0xFF && marker::is_restart(pair[1]);
        let Some(at) = rest.windows(2).position(|pair| is_restart(&pair)) else {
            (self.units_left, self.is_lost, self.health) = (usize::MAX, true, Health::Damaged);
            return;
        };
        if self.bits.has_surplus() || rest[..at].iter().any(|byte| !matches!(byte, 0 | 0xFF)) {
            self.health = self.health.max(Health::Doubtful);
        }
        // If markers were lost, their intervals are left out, so that what follows is in its place.
        // If none were, a wrong number is only a wrong number.
        self.is_lost = rest[at + 1] % 8 != self.next_restart
            && *self.lacks_restarts.get_or_insert_with(|| {
                scan.data.windows(2).filter(is_restart).count()
                    < (units - 1) / scan.restart_interval
            });
        if self.is_lost {
            self.health = Health::Damaged;
        }
        self.bits = Bits::new(&rest[if self.is_lost { at } else { at + 2 }..]);
        (self.carried, self.units_left) = (Carried::default(), scan.restart_interval);
        self.next_restart = (self.next_restart + 1) % 8;
    }
}
