//! Finds C functions while the program runs, and calls them by the System V convention.
//!
//! Nothing here can be checked: a program that declares a C function vouches for the declaration,
//! and for the addresses that it uses.

use std::ffi::{CStr, CString, c_char, c_void};
use std::{mem, slice};

const INTEGER_REGISTERS: usize = 6;
const FLOAT_REGISTERS: usize = 8;
const STACK_WORDS: usize = 32;

#[derive(Default)]
pub struct Arguments {
    integers: Vec<u64>,
    floats: Vec<u64>,
    stack: Vec<u64>,
}

/// Both of the registers that a result may come back in.
#[repr(C)]
pub struct Returned {
    pub integer: u64,
    pub float: f64,
}

/// Too large for registers, so it is passed as that many words of stack.
#[repr(C)]
struct StackWords([u64; STACK_WORDS]);

impl Arguments {
    pub fn push(&mut self, bits: u64, is_floating: bool) {
        match is_floating {
            true if self.floats.len() < FLOAT_REGISTERS => self.floats.push(bits),
            false if self.integers.len() < INTEGER_REGISTERS => self.integers.push(bits),
            _ => self.stack.push(bits),
        }
    }

    /// `None` if there are too many.
    ///
    /// # Safety
    /// They must be arguments that the function can safely be given.
    pub unsafe fn call(&self, function: Function) -> Option<Returned> {
        let [a, b, c, d, e, f] = padded::<INTEGER_REGISTERS>(&self.integers)?;
        let [g, h, i, j, k, l, m, n] = padded::<FLOAT_REGISTERS>(&self.floats)?.map(f64::from_bits);
        let stack = StackWords(padded(&self.stack)?);
        // SAFETY: every argument register is filled, and a function ignores those it does not take.
        // Calling it as variadic also sets `al`, as a function such as `printf` needs.
        Some(unsafe {
            let function: unsafe extern "C" fn(u64, ...) -> Returned = mem::transmute(function.0);
            function(a, b, c, d, e, f, g, h, i, j, k, l, m, n, stack)
        })
    }
}

fn padded<const N: usize>(words: &[u64]) -> Option<[u64; N]> {
    let mut all = [0; N];
    all.get_mut(..words.len())?.copy_from_slice(words);
    Some(all)
}

#[derive(Clone, Copy)]
pub struct Function(*mut c_void);

/// Searches every shared object that is loaded.
pub fn find(name: &str) -> Option<Function> {
    let name = CString::new(name).ok()?;
    // SAFETY: the name ends in a null.
    let address = unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) };
    (!address.is_null()).then_some(Function(address))
}

/// Loads a shared object for `find` to search, or gives the loader's complaint.
///
/// # Safety
/// Its initialisers run, and may do anything.
pub unsafe fn load(file: &CStr) -> Result<(), String> {
    // SAFETY: the caller's promise. After a failure `dlerror` gives text.
    unsafe {
        if libc::dlopen(file.as_ptr(), libc::RTLD_NOW | libc::RTLD_GLOBAL).is_null() {
            return Err(CStr::from_ptr(libc::dlerror()).to_string_lossy().into_owned());
        }
    }
    Ok(())
}

/// The bytes at an address that is not null: `length` of them, or else those before a null byte.
///
/// # Safety
/// They must be there, and stay unchanged during `'a`.
pub unsafe fn bytes_at<'a>(address: usize, length: Option<usize>) -> &'a [u8] {
    // SAFETY: the caller's promise.
    unsafe {
        match length {
            Some(length) => slice::from_raw_parts(address as *const u8, length),
            None => CStr::from_ptr(address as *const c_char).to_bytes(),
        }
    }
}
