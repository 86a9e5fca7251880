//! Large objects, which come from the system allocator and never move. A mark word precedes each.

use std::alloc::{self, Layout};

use caper_abi::word::{WORD_BYTES, Word};

pub struct LargeObjects {
    blocks: Vec<(*mut Word, Layout)>,
    pub bytes: usize,
}

impl LargeObjects {
    pub const fn new() -> LargeObjects {
        LargeObjects { blocks: Vec::new(), bytes: 0 }
    }

    pub fn allocate(&mut self, words: usize) -> Option<*mut Word> {
        let layout = Layout::array::<Word>(1 + words).ok()?;
        // SAFETY: the layout is not empty, and the mark word is written only if there is a block.
        let block = unsafe {
            let block = alloc::alloc(layout).cast::<Word>();
            *block.as_mut()? = 0;
            block
        };
        self.blocks.push((block, layout));
        self.bytes += words * WORD_BYTES;
        Some(block.wrapping_add(1))
    }

    /// Marks a large object as live, and returns whether it was unmarked.
    ///
    /// # Safety
    /// `object` must have come from `allocate`.
    pub unsafe fn mark(object: *mut Word) -> bool {
        // SAFETY: the mark word precedes the object.
        unsafe { object.sub(1).replace(1) == 0 }
    }

    /// Frees the unmarked objects, and unmarks the rest.
    ///
    /// # Safety
    /// Every live object must have been marked.
    pub unsafe fn sweep(&mut self) {
        self.blocks.retain(|&(block, layout)| {
            // SAFETY: the block is ours, and nothing refers to it if it is unmarked.
            unsafe {
                let live = block.replace(0) != 0;
                if !live {
                    self.bytes -= layout.size() - WORD_BYTES;
                    alloc::dealloc(block.cast(), layout);
                }
                live
            }
        });
    }
}
