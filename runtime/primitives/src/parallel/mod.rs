//! The primitives behind `(caper parallel)`, which shares the items of a list among forked workers.
//!
//! The parent writes the items' numbers, as *tickets*, into one pipe that all the workers read. So
//! whichever is free takes the next. Each worker has a pipe back, on which it sends the ticket that it
//! has taken, and later a parcel of the outcome. That pipe's end tells the parent that it has died.

mod pictures;
mod pool;
mod post;

use std::convert::Infallible;

use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::value::{Foreign, Str, Value, Values};

use self::pool::{Arrival, Pool, Side};
use self::post::Post;

const NUMBER_BYTES: usize = size_of::<usize>();

primitives! {
    /// Starts workers for that many items. It returns a pool, and in each worker a post.
    "%start-workers" => Impure fn start_workers(heap: Heap, items: usize) -> Result<Value> {
        Ok(match Pool::start(heap, items)? {
            Side::Parent(pool) => Foreign::new(heap, pool).into(),
            Side::Worker(post) => Foreign::new(heap, post).into(),
        })
    }

    /// Whether `%start-workers` has returned in a worker.
    "%post?" => Impure fn is_post(side: Value) -> bool {
        side.cast::<Foreign<Post>>().is_some()
    }

    /// The number of the worker's next item. If there is none, the worker ends.
    "%take-item" => Impure fn take_item(post: Foreign<Post>) -> usize {
        post.change(Post::take_item)
    }

    /// Sends the outcome of the item, and returns false. If some part of it cannot travel, this
    /// sends nothing, and returns that part.
    "%send-outcome" => Impure
    fn send_outcome<'h>(post: Foreign<Post>, outcome: Value<'h>) -> Option<Value<'h>> {
        post.change(|post| post.send(outcome).err())
    }

    /// Ends the worker, and keeps the others from starting on more items.
    "%give-up" => Impure fn give_up(post: Foreign<Post>) -> Infallible {
        post.change(|post| post.give_up())
    }

    /// Hands out the items below `limit`, and waits for one to be done. It returns the item's number,
    /// its outcome and a list of the records in that. If a worker has died, it stops the others, and
    /// returns the number of that worker's item, a string that says how it died, and false.
    "%next-outcome" => Impure
    fn next_outcome<'h>(heap: Heap<'h>, pool: Foreign<Pool>, limit: usize) -> Result<Value<'h>> {
        let answer = match pool.change(|pool| pool.next_arrival(heap, limit))? {
            Arrival::Outcome(item, unpacked) => {
                let records = Value::list(heap, unpacked.records.into_iter().map(Value::from));
                [item.into(), unpacked.value, records]
            }
            Arrival::Death(item, manner) => {
                [item.into(), Str::new(heap, &manner)?.into(), Value::FALSE]
            }
        };
        Values::pack(heap, &answer)
    }

    /// Waits for the workers to end, once every outcome has come.
    "%dismiss-workers" => Impure fn dismiss_workers(pool: Foreign<Pool>) -> Result<()> {
        pool.change(Pool::dismiss)
    }

    /// Ends any workers that are left, whatever they are doing.
    "%stop-workers" => Impure fn stop_workers(pool: Foreign<Pool>) -> () {
        pool.change(Pool::stop)
    }

    /// How many workers and threads may run at once.
    "parallel-worker-count" => Impure fn parallel_worker_count() -> usize {
        caper_threads::limit()
    }
}
