//! The parts of a hash table's work that no collection may interrupt, or that are done in bulk.
//! `stdlib/caper/core/hash-table.sld` describes the layout, and does the rest.
//!
//! A hash that depends on an address goes stale when the object moves. Entries lie in the order of
//! their adding, and an object moves only in its first collection and in full ones. So after minor
//! collections only the newest entries are hashed again, and the collector need not know of tables.
//!
//! Only the start of a long list or vector is hashed, so that a lookup need not read it all. A table
//! whose keys turn out to differ only later raises its budget, and hashes them all again.

use caper_abi::word;
use caper_kernel::error::Result;
use caper_kernel::heap;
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
struct Table {
    record: Record,
    buckets: Vector,
    entries: Vector,
}

impl Table {
    #[inline]
    fn open(record: Record) -> Result<Table> {
        let field = |index: usize| argument(record.fields()[index]);
        Ok(Table { record, buckets: field(BUCKETS)?, entries: field(ENTRIES)? })
    }

    fn number(self, field: usize) -> usize {
        self.record.fields()[field].cast().unwrap_or(0)
    }

    fn is_structural(self) -> bool {
        self.record.fields()[IS_STRUCTURAL] == Value::TRUE
    }

    fn part(self, entry: usize, part: usize) -> Value {
        self.entries.elements()[entry + part]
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
        let mut next = self.buckets.elements()[self.bucket(hash)];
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
        self.entries.set(entry + NEXT, self.buckets.elements()[self.bucket(hash)]);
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
        if self.number(COLLECTIONS) != heap::statistics().collections {
            self.rehash_moved_keys();
        }
    }

    #[inline(never)]
    fn rehash_moved_keys(self) {
        let statistics = heap::statistics();
        let all_moved = self.number(FULL_COLLECTIONS) != statistics.full_collections;
        let first = if all_moved { 0 } else { self.number(SETTLED) };
        for (entry, stale) in self.live(first).filter(|(_, hash)| hash & MOVABLE != 0) {
            self.rehash(entry, stale);
        }
        self.record.set(SETTLED, self.number(END).into());
        self.record.set(COLLECTIONS, statistics.collections.into());
        self.record.set(FULL_COLLECTIONS, statistics.full_collections.into());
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
            self.record.set(BUDGET_IS_FINAL, Value::TRUE);
            return false;
        };
        self.bring_up_to_date();
        self.record.set(EXTRA_BUDGET, (budget - USUAL_BUDGET).into());
        for (entry, stale) in self.live(0) {
            if word::is_pointer(self.part(entry, KEY).word()) {
                self.rehash(entry, stale);
            }
        }
        // Any key may now have an address in its hash for the first time.
        self.record.set(SETTLED, 0.into());
        true
    }

    /// New buckets and entries with this table's contents and room for more, and the entries' end.
    fn rebuild(self, heir: Record) -> Result<Value> {
        let size = self.number(SIZE);
        let capacity = (size + size / 2 + 1).next_power_of_two().max(SMALLEST_CAPACITY);
        let buckets = Vector::filled(capacity, Value::FALSE)?;
        let entries = Vector::filled(capacity * ENTRY_LENGTH, Value::FALSE)?;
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
        heir.set(SETTLED, settled.into());
        for field in [COLLECTIONS, FULL_COLLECTIONS, EXTRA_BUDGET, BUDGET_IS_FINAL] {
            heir.set(field, self.record.fields()[field]);
        }
        Values::pack(&[buckets.into(), entries.into(), end.into()])
    }
}

primitives! {
    /// The entry of a key that is a pointer, or if it has none, -1 less the key's hash.
    "%table-locate" => Impure fn table_locate(table: Record, key: Value) -> Result<Value> {
        let table = Table::open(table)?;
        let hash = table.hash(key);
        if hash & MOVABLE != 0 {
            table.bring_up_to_date();
        }
        let same = if table.is_structural() { is_equal } else { general_eqv };
        let (mut rivals, mut rival) = (0, key);
        for entry in table.chain(hash) {
            let (other, has_hash) = (table.part(entry, KEY), table.part(entry, HASH) == hash.into());
            if other == key || (has_hash && same(other, key)) {
                return Ok(entry.into());
            } else if has_hash {
                (rivals, rival) = (rivals + 1, other);
            }
        }
        let is_final = || table.record.fields()[BUDGET_IS_FINAL] == Value::TRUE;
        if rivals >= CROWD && !is_final() && table.look_further(key, rival) {
            return table_locate(table.record, key);
        }
        Ok(Value::fixnum(-1 - hash as i64).unwrap_or(Value::FALSE))
    }

    /// The buckets, entries and end that give one table another's contents, or its own, with room
    /// and no gaps.
    "%table-rebuild!" => Impure fn table_rebuild(heir: Record, source: Record) -> Result<Value> {
        Table::open(source)?.rebuild(heir)
    }
}
