//! Reads the tables that the compiler left in the executable, which `caper_abi::program` lays out.
//! They say, for example, which procedure an address lies in, and which stack slots hold values
//! there.

use std::cell::Cell;
use std::ops::Range;
use std::sync::atomic::{AtomicPtr, Ordering};
use std::{ptr, slice};

use caper_abi::program::{Descriptor, NO_TEXT, Origin, Procedure, Site, Table, Text};
use caper_abi::word::Word;

use crate::value::{Value, Vector};

static DESCRIPTOR: AtomicPtr<Descriptor> = AtomicPtr::new(ptr::null_mut());

const CACHED_SITES: usize = 512;

thread_local! {
    /// Live slots by return address. A deep stack has many frames but few distinct sites.
    static CACHE: [Cell<(usize, &'static [u32])>; CACHED_SITES] =
        const { [const { Cell::new((0, &[] as &[u32])) }; CACHED_SITES] };
}

#[derive(Clone, Copy)]
pub struct Program(&'static Descriptor);

pub(super) fn install(descriptor: &'static Descriptor) {
    DESCRIPTOR.store(ptr::from_ref(descriptor).cast_mut(), Ordering::Relaxed);
}

pub(crate) fn is_running() -> bool {
    !DESCRIPTOR.load(Ordering::Relaxed).is_null()
}

#[inline]
pub fn program() -> Program {
    // SAFETY: the pointer is null or was made from a static reference.
    Program(unsafe { DESCRIPTOR.load(Ordering::Relaxed).as_ref() }.expect("a program is running"))
}

fn entries<T>(table: Table) -> &'static [T] {
    // SAFETY: each table holds the type that the descriptor's comments give, and never changes.
    unsafe { slice::from_raw_parts(table.address as *const T, table.length) }
}

fn words(table: Table) -> Range<*mut Word> {
    let start = table.address as *mut Word;
    start..start.wrapping_add(table.length)
}

impl Program {
    pub fn globals(self) -> Range<*mut Word> {
        words(self.0.globals)
    }

    pub fn literals(self) -> Range<*mut Word> {
        words(self.0.literals)
    }

    pub fn origins(self) -> &'static [Origin] {
        entries(self.0.origins)
    }

    /// For each record type's definition, a vector of symbols.
    pub fn record_definitions(self) -> Vector<'static> {
        // SAFETY: it is a literal, which never moves. Only this crate sees it, and only reads it.
        let definitions = unsafe { Value::from_word(self.0.record_definitions) };
        definitions.cast().expect("the compiler emits a vector")
    }

    pub fn text(self, text: Text) -> Option<&'static str> {
        if text == NO_TEXT {
            return None;
        }
        let (length, bytes) = entries::<u8>(self.0.texts)[text as usize..].split_first_chunk()?;
        // SAFETY: the compiler wrote these bytes from a `str`.
        Some(unsafe { str::from_utf8_unchecked(&bytes[..u32::from_le_bytes(*length) as usize]) })
    }

    pub fn symbol_count(self) -> usize {
        self.0.symbols.length
    }

    pub fn symbol(self, index: usize) -> &'static str {
        self.text(entries(self.0.symbols)[index]).unwrap_or_default()
    }

    fn procedure_index(self, address: usize) -> Option<usize> {
        let procedures = entries::<Procedure>(self.0.procedures);
        let index = procedures.partition_point(|it| it.code <= address).checked_sub(1)?;
        (address - procedures[index].code < procedures[index].code_size as usize).then_some(index)
    }

    pub fn procedure_at(self, address: usize) -> Option<&'static Procedure> {
        Some(&entries(self.0.procedures)[self.procedure_index(address)?])
    }

    pub fn procedure_name(self, address: usize) -> Option<&'static str> {
        self.text(self.procedure_at(address)?.name)
    }

    pub fn site(self, return_address: usize) -> Option<&'static Site> {
        let (procedures, sites) = (entries::<Procedure>(self.0.procedures), self.0.sites);
        let index = self.procedure_index(return_address - 1)?;
        let end = procedures.get(index + 1).map_or(sites.length, |next| next.first_site as usize);
        let sites = &entries::<Site>(sites)[procedures[index].first_site as usize..end];
        let offset = (return_address - procedures[index].code) as u32;
        Some(&sites[sites.binary_search_by_key(&offset, |site| site.offset).ok()?])
    }

    /// The stack slots that hold values while the call that returns to this address runs.
    #[inline]
    pub fn live_slots(self, return_address: usize) -> impl Iterator<Item = u32> {
        let set = CACHE.with(|cache| {
            let entry = &cache[return_address % CACHED_SITES];
            if entry.get().0 != return_address {
                entry.set((return_address, self.find_live_slots(return_address)));
            }
            entry.get().1
        });
        let (&[start, end], listed) = set.split_first_chunk().expect("a set starts with a run");
        listed.iter().copied().chain(start..end)
    }

    fn find_live_slots(self, return_address: usize) -> &'static [u32] {
        let site = self.site(return_address).expect("every call is in the site table");
        let set = &entries::<u32>(self.0.slot_sets)[site.live_slots as usize..];
        &set[1..3 + set[0] as usize]
    }
}
