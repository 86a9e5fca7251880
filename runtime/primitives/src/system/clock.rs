//! Primitives that tell the time.

use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime};

use caper_kernel::error::{Error, Result};
use caper_kernel::heap::Heap;
use caper_kernel::interrupt;
use caper_kernel::machine;
use caper_kernel::value::Value;

use crate::number::real::{Float, Size};
use crate::port;

static FIRST_READING: LazyLock<Instant> = LazyLock::new(Instant::now);

/// How long a sleep may go on after Ctrl-C at the REPL.
const INTERRUPT_LATENCY: Duration = Duration::from_millis(100);

primitives! {
    /// The seconds since the start of 1970, by the system's clock.
    "%current-second" => Impure fn current_second() -> f64 {
        match SystemTime::now().duration_since(SystemTime::UNIX_EPOCH) {
            Ok(since) => since.as_secs_f64(),
            Err(earlier) => -earlier.duration().as_secs_f64(),
        }
    }

    /// The microseconds since this was first called, by a clock that never goes back.
    "%current-microsecond" => Impure fn current_microsecond() -> usize {
        FIRST_READING.elapsed().as_micros() as usize
    }

    /// A moment in local time: a list of the year and its day, and one of hours, minutes and
    /// seconds.
    "%local-time" => Impure fn local_time(heap: Heap, seconds: Float) -> Result<Value> {
        let time = machine::local_time(seconds.0.floor() as i64).ok_or_else(|| {
            Error::general("the time is out of range:", &[Value::flonum(heap, seconds.0)])
        })?;
        let date = Value::list(
            heap,
            [time.tm_year.saturating_add(1900), time.tm_yday + 1].map(Value::from),
        );
        Ok(Value::list(
            heap,
            [date, Value::list(heap, [time.tm_hour, time.tm_min, time.tm_sec].map(Value::from))],
        ))
    }

    /// Flushes standard output, and waits for a number of seconds.
    "%sleep" => Impure fn sleep(seconds: Size) -> Result<()> {
        port::flush_standard_output();
        let start = Instant::now();
        let length = Duration::try_from_secs_f64(seconds.0).unwrap_or(Duration::MAX);
        while let Some(rest) = length.checked_sub(start.elapsed()) {
            interrupt::check()?;
            std::thread::sleep(rest.min(INTERRUPT_LATENCY));
        }
        Ok(())
    }
}
