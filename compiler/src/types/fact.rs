//! The lattice of facts about one value.

use caper_abi::types::Types;
use caper_abi::word::{self, FIXNUM_MAX, FIXNUM_MIN, Word};
use caper_number::Number;
use caper_syntax::Constant;

use crate::cps::meaning::LONGEST;
use crate::cps::{Atom, LiteralId};

/// Where a growing range stops on its way to the limit. Each keeps some common sums and products
/// from overflowing.
const HIGH_STOPS: [i64; 3] = [1 << 28, LONGEST, FIXNUM_MAX];
const LOW_STOPS: [i64; 4] = [0, -1, -LONGEST, FIXNUM_MIN];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fact {
    pub types: Types,
    /// Its bounds, if it is a fixnum. If it cannot be one, they are crossed.
    pub low: i64,
    pub high: i64,
    /// Its type if it is a record, or itself if it is a record type.
    pub record: Option<Word>,
    /// Whether the program's flonums seem to flow here. This is a guess, and only guides speed.
    pub floaty: bool,
}

impl Fact {
    pub const NONE: Fact = Fact::of(Types::NONE);
    pub const ANY: Fact = Fact::of(Types::ANY);

    pub const fn of(types: Types) -> Fact {
        let (low, high) = match types.overlaps(Types::FIXNUM) {
            true => (FIXNUM_MIN, FIXNUM_MAX),
            false => (i64::MAX, i64::MIN),
        };
        let floaty =
            types.overlaps(Types::FLONUM) && types.within(Types::FLONUM.or(Types::COMPLEX));
        Fact { types, low, high, record: None, floaty }
    }

    pub fn range(low: i64, high: i64) -> Fact {
        Fact::of(Types::FIXNUM).at_least(low).at_most(high)
    }

    /// An exact integer in a range, which may reach past the fixnums.
    pub fn integers(low: i128, high: i128) -> Fact {
        let clamp =
            |bound: i128| bound.clamp(FIXNUM_MIN as i128 - 1, FIXNUM_MAX as i128 + 1) as i64;
        let (low, high) = (clamp(low), clamp(high));
        let fits = word::fits_fixnum(low) && word::fits_fixnum(high);
        Fact::of(if fits { Types::FIXNUM } else { Types::EXACT_INTEGER })
            .at_least(low)
            .at_most(high)
    }

    pub fn of_constant(atom: Atom, literal: impl FnOnce(LiteralId) -> Fact) -> Option<Fact> {
        Some(match atom {
            Atom::Var(_) => return None,
            Atom::Word(word) => match atom.as_fixnum() {
                Some(integer) => Fact::range(integer, integer),
                None if word as u8 == word::RECORD_TYPE_BYTE => {
                    Fact { record: Some(word), ..Fact::of(Types::OTHER) }
                }
                None => Fact::of(Types::of_immediate(word)),
            },
            Atom::Flonum(_) => Fact::of(Types::FLONUM),
            Atom::Literal(id) => literal(id),
            Atom::Procedure(_) => Fact::of(Types::PROCEDURE),
        })
    }

    pub fn of_literal(constant: &Constant) -> Fact {
        Fact::of(match constant {
            Constant::Labelled(_, inner) => return Fact::of_literal(inner),
            Constant::List(..) => Types::PAIR,
            Constant::Vector(_) => Types::VECTOR,
            Constant::String(_) => Types::STRING,
            Constant::Bytevector(_) => Types::BYTEVECTOR,
            Constant::Number(Number::Small(_) | Number::Big(_)) => Types::BIGNUM,
            Constant::Number(Number::Ratio(_)) => Types::RATIO,
            Constant::Number(Number::Complex(_)) => Types::COMPLEX,
            _ => Types::ANY,
        })
    }

    pub fn is_empty(self) -> bool {
        self.types.is_empty()
    }

    pub fn is(self, types: Types) -> bool {
        self.types.within(types)
    }

    pub fn may_be(self, types: Types) -> bool {
        self.types.overlaps(types)
    }

    pub fn is_likely_flonum(self) -> bool {
        self.types == Types::FLONUM || (self.floaty && self.may_be(Types::FLONUM))
    }

    /// The value, if only one fits.
    pub fn constant(self) -> Option<Atom> {
        match self.types {
            Types::FIXNUM => (self.low == self.high).then(|| Atom::fixnum(self.low)),
            Types::OTHER => self.record.map(Atom::Word),
            types => types.only_value().map(Atom::Word),
        }
    }

    pub fn restrict(self, types: Types) -> Fact {
        let bare = Fact::of(self.types & types);
        Fact {
            low: self.low.max(bare.low),
            high: self.high.min(bare.high),
            record: self.record.filter(|_| bare.has_record()),
            floaty: bare.floaty || (self.floaty && bare.may_be(Types::FLONUM)),
            ..bare
        }
    }

    pub fn without(self, types: Types) -> Fact {
        self.restrict(Types::ANY - types)
    }

    pub fn with_hint(self, floaty: bool) -> Fact {
        Fact { floaty: self.floaty || (floaty && self.may_be(Types::FLONUM)), ..self }
    }

    /// These two bound it only if it is a fixnum.
    pub fn at_least(self, low: i64) -> Fact {
        if low > self.high {
            self.without(Types::FIXNUM)
        } else {
            Fact { low: self.low.max(low), ..self }
        }
    }

    pub fn at_most(self, high: i64) -> Fact {
        if high < self.low {
            self.without(Types::FIXNUM)
        } else {
            Fact { high: self.high.min(high), ..self }
        }
    }

    fn has_record(self) -> bool {
        self.may_be(Types::RECORD | Types::OTHER)
    }

    /// Both hold.
    pub fn meet(self, other: Fact) -> Fact {
        let both = self.restrict(other.types).at_least(other.low).at_most(other.high);
        Fact { record: both.record.or(other.record).filter(|_| both.has_record()), ..both }
    }

    /// One or the other holds.
    pub fn join(self, other: Fact) -> Fact {
        Fact {
            types: self.types | other.types,
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            record: match (self.has_record(), other.has_record()) {
                (true, true) => self.record.filter(|_| self.record == other.record),
                _ => self.record.or(other.record),
            },
            floaty: self.floaty || other.floaty,
        }
    }

    /// A join that can grow only a few times, for where values go round in a cycle.
    pub fn widen(self, other: Fact) -> Fact {
        let mut wider = self.join(other);
        if self.may_be(Types::FIXNUM) && wider.low < self.low {
            wider.low = LOW_STOPS.into_iter().find(|&stop| stop <= wider.low).unwrap_or(FIXNUM_MIN);
        }
        if self.may_be(Types::FIXNUM) && wider.high > self.high {
            wider.high =
                HIGH_STOPS.into_iter().find(|&stop| stop >= wider.high).unwrap_or(FIXNUM_MAX);
        }
        wider
    }

    pub fn covers(self, other: Fact) -> bool {
        self.join(Fact { floaty: false, ..other }) == self
    }
}
