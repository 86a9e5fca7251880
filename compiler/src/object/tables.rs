//! Builds the tables that tell the runtime about a program's code: see [`caper_abi::program`].

use std::ops::Range;

use caper_abi::program::{NO_TEXT, Text};
use caper_syntax::{Sources, Symbol};
use rustc_hash::FxHashMap;

use crate::codegen::{Code, Site};
use crate::cps::{Function, FunctionId, Origin, OriginId, Origins};
use crate::literals::Datum;

const ORIGIN_FIELDS: usize = size_of::<caper_abi::program::Origin>() / size_of::<u32>();
const SITE_FIELDS: usize = size_of::<caper_abi::program::Site>() / size_of::<u32>();

/// Each table is a run of its entries' fields, in the order that their types declare them.
pub struct Tables<'a> {
    sources: &'a Sources,
    known_origins: &'a Origins,
    pub procedures: Vec<Datum>,
    pub sites: Vec<u32>,
    pub origins: Vec<u32>,
    pub slot_sets: Vec<u32>,
    pub texts: Vec<u8>,
    origin_numbers: FxHashMap<Origin, u32>,
    slot_set_offsets: FxHashMap<(&'a [u32], [u32; 2]), u32>,
    text_offsets: FxHashMap<&'a str, Text>,
}

impl<'a> Tables<'a> {
    pub fn new(sources: &'a Sources, known_origins: &'a Origins) -> Tables<'a> {
        Tables {
            sources,
            known_origins,
            procedures: Vec::new(),
            sites: Vec::new(),
            origins: vec![0; ORIGIN_FIELDS],
            slot_sets: Vec::new(),
            // Nothing starts at the offset that means "no text".
            texts: vec![0],
            origin_numbers: [(Origin::default(), 0)].into_iter().collect(),
            slot_set_offsets: FxHashMap::default(),
            text_offsets: FxHashMap::default(),
        }
    }

    /// Procedures are added in the order of their code.
    pub fn add_procedure(&mut self, id: FunctionId, function: &Function, code: &'a Code) {
        let halves = |low: u32, high: u32| Datum::Word(u64::from(low) | u64::from(high) << 32);
        let (first_site, name) =
            ((self.sites.len() / SITE_FIELDS) as u32, self.name(function.name));
        let size = code.bytes.len() as u32;
        self.procedures.extend([
            Datum::Code(id),
            halves(first_site, name),
            halves(function.built_in.into(), size),
        ]);
        code.sites.iter().for_each(|site| self.add_site(site, function));
    }

    fn add_site(&mut self, site: &'a Site, function: &Function) {
        let own = Origin { blame: function.blame, ..Origin::default() };
        let origin = self.origin(site.origin.map_or(own, |id| self.known_origins.get(id)));
        let run = match site.resident_slots {
            Range { start, end } if start < end => [start, end],
            _ => [0, 0],
        };
        let live_slots =
            *self.slot_set_offsets.entry((&site.live_slots, run)).or_insert_with(|| {
                let offset = self.slot_sets.len() as u32;
                self.slot_sets.push(site.live_slots.len() as u32);
                self.slot_sets.extend(run);
                self.slot_sets.extend(&site.live_slots);
                offset
            });
        let failure = site.complaint.map_or(0, |complaint| complaint.failure as u32);
        let detail = self.name(site.complaint.map(|complaint| complaint.detail));
        let fields: [u32; SITE_FIELDS] = [site.offset, live_slots, origin, failure, detail];
        self.sites.extend(fields);
    }

    fn origin(&mut self, origin: Origin) -> u32 {
        if let Some(&number) = self.origin_numbers.get(&origin) {
            return number;
        }
        let inlined_at = match origin.inlined_at {
            OriginId::NONE => 0,
            call => self.origin(self.known_origins.get(call)),
        };
        let location = origin.span.map(|span| self.sources.locate(span));
        let (file, line, column) =
            location.map_or((NO_TEXT, 0, 0), |it| (self.text(it.path), it.line, it.column));
        let Origin { blame, named, within, .. } = origin;
        let [culprit, operator, first_operand, within] =
            [blame.name, named.operator, named.first_operand, within].map(|it| self.name(it));
        let fields: [u32; ORIGIN_FIELDS] = [
            file,
            line,
            column,
            culprit,
            blame.is_public.into(),
            operator,
            first_operand,
            within,
            inlined_at,
        ];
        let number = (self.origins.len() / ORIGIN_FIELDS) as u32;
        self.origins.extend(fields);
        self.origin_numbers.insert(origin, number);
        number
    }

    fn name(&mut self, name: Option<Symbol>) -> Text {
        name.map_or(NO_TEXT, |name| self.text(name.as_str()))
    }

    pub fn text(&mut self, text: &'a str) -> Text {
        *self.text_offsets.entry(text).or_insert_with(|| {
            let offset = self.texts.len() as Text;
            self.texts.extend((text.len() as u32).to_le_bytes());
            self.texts.extend(text.as_bytes());
            offset
        })
    }
}
