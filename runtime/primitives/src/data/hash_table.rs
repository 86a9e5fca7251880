//! The parts of a hash table's work that no collection may interrupt, or that are done in bulk.
//! `stdlib/caper/core/hash-table.sld` describes the layout, and does the rest.
//!
//! In an `eq?` table, a key such as a pair is hashed by its address, and that hash goes stale when
//! the collector moves the pair. The collector knows nothing of tables. Instead a table notes how
//! many collections there have been, and hashes such keys again when the count has changed. An
//! object moves only in its first collection and in full ones, and entries lie in the order of
//! their adding. So after minor collections only the newest entries need it: those from `SETTLED`
//! on.
//!
//! Only the start of a long list or vector is hashed, so that a lookup need not read it all. The
//! *budget* is how many elements count. A table whose keys turn out to differ only later raises its
//! budget, and hashes them all again.

#![allow(unsafe_code)]

use caper_abi::word;
use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::primitive::argument;
use caper_kernel::value::{Record, Value, Values, Vector};

use super::equal::{general_eqv, is_equal};
use super::hash::{HASH_LIMIT, Hasher, Identity, USUAL_BUDGET};

// The fields of a table. The compiler assumes that only Scheme changes what Scheme reads, so only
// the last five are written here.
const BUCKETS: usize = 0;
const ENTRIES: usize = 1;
const END: usize = 2;
const SIZE: usize = 3;
const IS_STRUCTURAL: usize = 4;
const SETTLED: usize = 5;
const COLLECTIONS: usize = 6;
const FULL_COLLECTIONS: usize = 7;
const EXTRA_BUDGET: usize = 8;
const BUDGET_IS_FINAL: usize = 9;

// The parts of an entry.
const KEY: usize = 0;
const NEXT: usize = 1;
const VALUE: usize = 2;
const HASH: usize = 3;
const ENTRY_LENGTH: usize = 4;

/// Set in a hash that depends on an address.
const MOVABLE: usize = HASH_LIMIT;
const SMALLEST_CAPACITY: usize = 4;
/// This many keys with one hash are no accident.
const CROWD: usize = 4;
/// Circular keys could use any budget.
const LARGEST_BUDGET: usize = 1 << 22;

#[derive(Clone, Copy)]
struct Table<'h> {
    record: Record<'h>,
    buckets: Vector<'h>,
    entries: Vector<'h>,
}

impl<'h> Table<'h> {
    /// # Safety
    /// `record` must be a hash table, and an argument of the primitive.
    #[inline]
    unsafe fn open(record: Record<'h>) -> Result<Self> {
        // SAFETY: this module keeps the table's layout, and shows its parts only to the library.
        let field = |index: usize| argument(unsafe { record.fields() }.at(index));
        Ok(Table { record, buckets: field(BUCKETS)?, entries: field(ENTRIES)? })
    }

    fn field(self, index: usize) -> Value<'h> {
        // SAFETY: as in `open`.
        unsafe { self.record.fields() }.at(index)
    }

    fn set_field(self, index: usize, value: Value) {
        // SAFETY: the promise made to `open`. The library never reads the fields that are set here.
        unsafe { self.record.set(index, value) }
    }

    fn number(self, field: usize) -> usize {
        self.field(field).cast().unwrap_or(0)
    }

    fn is_structural(self) -> bool {
        self.field(IS_STRUCTURAL) == Value::TRUE
    }

    fn part(self, entry: usize, part: usize) -> Value<'h> {
        self.entries.elements().at(entry + part)
    }

    fn bucket(self, hash: usize) -> usize {
        hash & (self.buckets.elements().len() - 1)
    }

    /// The entries from `first` on that have not been deleted, with their hashes.
    fn live(self, first: usize) -> impl Iterator<Item = (usize, usize)> {
        let entries = (first..self.number(END)).step_by(ENTRY_LENGTH);
        entries.filter_map(move |entry| Some((entry, self.part(entry, HASH).cast()?)))
    }

    #[inline]
    fn chain(self, hash: usize) -> impl Iterator<Item = usize> {
        let mut next = self.buckets.elements().at(self.bucket(hash));
        std::iter::from_fn(move || next.cast().inspect(|&entry| next = self.part(entry, NEXT)))
    }

    #[inline]
    fn hash(self, key: Value) -> usize {
        self.hash_within(key, USUAL_BUDGET + self.number(EXTRA_BUDGET))
    }

    #[inline]
    fn hash_within(self, key: Value, budget: usize) -> usize {
        let mut hasher = Hasher::new(Identity::Address, budget);
        if self.is_structural() {
            hasher.add_equal(key);
        } else {
            hasher.add_eqv(key);
        }
        hasher.finish() | if hasher.used_address { MOVABLE } else { 0 }
    }

    #[inline]
    fn link(self, entry: usize, hash: usize) {
        self.entries.set(entry + HASH, hash.into());
        self.entries.set(entry + NEXT, self.buckets.elements().at(self.bucket(hash)));
        self.buckets.set(self.bucket(hash), entry.into());
    }

    fn unlink(self, entry: usize, hash: usize) {
        let next = self.part(entry, NEXT);
        match self.chain(hash).take_while(|&other| other != entry).last() {
            Some(previous) => self.entries.set(previous + NEXT, next),
            None => self.buckets.set(self.bucket(hash), next),
        }
    }

    #[inline]
    fn bring_up_to_date(self) {
        if self.number(COLLECTIONS) != self.record.heap().statistics().collections {
            self.rehash_moved_keys();
        }
    }

    #[inline(never)]
    fn rehash_moved_keys(self) {
        let statistics = self.record.heap().statistics();
        let all_moved = self.number(FULL_COLLECTIONS) != statistics.full_collections;
        let first = if all_moved { 0 } else { self.number(SETTLED) };
        for (entry, stale) in self.live(first).filter(|(_, hash)| hash & MOVABLE != 0) {
            self.rehash(entry, stale);
        }
        self.set_field(SETTLED, self.number(END).into());
        self.set_field(COLLECTIONS, statistics.collections.into());
        self.set_field(FULL_COLLECTIONS, statistics.full_collections.into());
    }

    fn rehash(self, entry: usize, stale: usize) {
        let fresh = self.hash(self.part(entry, KEY));
        if fresh != stale {
            self.unlink(entry, stale);
            self.link(entry, fresh);
        }
    }

    /// Raises the budget until it tells two keys apart, and returns whether that could be done.
    #[cold]
    fn look_further(self, key: Value, other: Value) -> bool {
        let present = USUAL_BUDGET + self.number(EXTRA_BUDGET);
        let mut budgets = std::iter::successors(Some(present * 4), |budget| Some(budget * 4))
            .take_while(|&budget| budget <= LARGEST_BUDGET);
        let Some(budget) =
            budgets.find(|&it| self.hash_within(key, it) != self.hash_within(other, it))
        else {
            self.set_field(BUDGET_IS_FINAL, Value::TRUE);
            return false;
        };
        self.bring_up_to_date();
        self.set_field(EXTRA_BUDGET, (budget - USUAL_BUDGET).into());
        for (entry, stale) in self.live(0) {
            if word::is_pointer(self.part(entry, KEY).word()) {
                self.rehash(entry, stale);
            }
        }
        // Any key may now have an address in its hash for the first time.
        self.set_field(SETTLED, 0.into());
        true
    }

    /// New buckets and entries with this table's contents and room for more, and the entries' end.
    fn rebuild(self, heap: Heap<'h>, heir: Table) -> Result<Value<'h>> {
        let size = self.number(SIZE);
        let capacity = (size + size / 2 + 1).next_power_of_two().max(SMALLEST_CAPACITY);
        let buckets = Vector::filled(heap, capacity, Value::FALSE)?;
        let entries = Vector::filled(heap, capacity * ENTRY_LENGTH, Value::FALSE)?;
        let copy = Table { buckets, entries, ..self };
        let old_settled = self.number(SETTLED);
        let (mut end, mut settled) = (0, 0);
        for (entry, hash) in self.live(0) {
            entries.set(end + KEY, self.part(entry, KEY));
            entries.set(end + VALUE, self.part(entry, VALUE));
            copy.link(end, hash);
            end += ENTRY_LENGTH;
            if entry < old_settled {
                settled = end;
            }
        }
        heir.set_field(SETTLED, settled.into());
        for field in [COLLECTIONS, FULL_COLLECTIONS, EXTRA_BUDGET, BUDGET_IS_FINAL] {
            heir.set_field(field, self.field(field));
        }
        Values::pack(heap, &[buckets.into(), entries.into(), end.into()])
    }
}

primitives! {
    /// The entry of a key that is a pointer, or if it has none, -1 less the key's hash.
    "%table-locate" => Impure unsafe("The record must be a hash table.")
    fn table_locate(record: Record, key: Value) -> Result<Value<'static>> {
        // SAFETY: the caller's promise.
        let table = unsafe { Table::open(record)? };
        let hash = table.hash(key);
        if hash & MOVABLE != 0 {
            table.bring_up_to_date();
        }
        let same = if table.is_structural() { is_equal } else { general_eqv };
        let (mut rivals, mut rival) = (0, key);
        for entry in table.chain(hash) {
            let (other, has_hash) =
                (table.part(entry, KEY), table.part(entry, HASH) == hash.into());
            if other == key || (has_hash && same(other, key)) {
                return Ok(entry.into());
            } else if has_hash {
                (rivals, rival) = (rivals + 1, other);
            }
        }
        let is_final = || table.field(BUDGET_IS_FINAL) == Value::TRUE;
        if rivals >= CROWD && !is_final() && table.look_further(key, rival) {
            // SAFETY: the caller's promise.
            return unsafe { table_locate(record, key) };
        }
        Ok(Value::fixnum(-1 - hash as i64).unwrap_or(Value::FALSE))
    }

    /// The buckets, entries and end that give one table another's contents, or its own, with room
    /// and no gaps.
    "%table-rebuild!" => Impure unsafe("Both records must be hash tables.")
    fn table_rebuild<'h>(heap: Heap<'h>, heir: Record, source: Record<'h>) -> Result<Value<'h>> {
        // SAFETY: the caller's promise.
        let (heir, source) = unsafe { (Table::open(heir)?, Table::open(source)?) };
        source.rebuild(heap, heir)
    }
}
