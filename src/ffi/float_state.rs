//! The processor's floating-point state: rounding mode, traps, flush-to-zero and exception flags.
//!
//! Compiled code assumes the default state, so a call runs in that, and the host's code always runs in the host's own.

use std::cell::Cell;

use control::{State, install, take};

thread_local! {
    /// The host's state while the library runs.
    static HOST: Cell<Option<State>> = const { Cell::new(None) };
}

/// Runs a call, which must not unwind, in the default state.
pub fn in_default_state<T>(call: impl FnOnce() -> T) -> T {
    if HOST.get().is_some() {
        return call();
    }
    HOST.set(Some(take()));
    let result = fenced(call);
    HOST.take().inspect(install);
    result
}

/// Runs a callback in the host's state. What it changes there lasts, as it would under any C function.
pub fn in_host_state<T>(callback: impl FnOnce() -> T) -> T {
    let Some(state) = HOST.take() else { return callback() };
    install(&state);
    let result = fenced(callback);
    HOST.set(Some(take()));
    result
}

/// Keeps the compiler from moving arithmetic across a change of state.
#[inline(never)]
fn fenced<T>(job: impl FnOnce() -> T) -> T {
    std::hint::black_box(std::hint::black_box(job)())
}

/// `take` returns the state and leaves the default one. Rust uses no x87 instruction here, so MXCSR is all that counts.
#[cfg(target_arch = "x86_64")]
mod control {
    use std::arch::asm;

    pub type State = u32;
    const DEFAULT: State = 0x1f80;

    pub fn take() -> State {
        let mut state = 0;
        // SAFETY: the register is stored into a local.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut state, options(nostack, preserves_flags)) };
        install(&DEFAULT);
        state
    }

    pub fn install(state: &State) {
        // SAFETY: the value is the default or came from this register.
        unsafe { asm!("ldmxcsr [{}]", in(reg) state, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod control {
    use std::arch::asm;

    /// FPCR and FPSR.
    pub type State = [u64; 2];

    pub fn take() -> State {
        let (control, status);
        // SAFETY: the registers are only read.
        unsafe { asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack)) };
        install(&[0, 0]);
        [control, status]
    }

    pub fn install(state: &State) {
        // SAFETY: the values are the default or came from these registers.
        unsafe { asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) state[0], in(reg) state[1], options(nostack)) };
    }
}

/// C99's `<fenv.h>`, which is slower.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod control {
    use std::ffi::c_int;

    /// Larger than any `fenv_t`.
    pub type State = [u64; 16];
    const FE_TONEAREST: c_int = 0;

    /// cbindgen:ignore
    unsafe extern "C" {
        fn feholdexcept(state: *mut State) -> c_int;
        fn fesetround(mode: c_int) -> c_int;
        fn fesetenv(state: *const State) -> c_int;
    }

    pub fn take() -> State {
        let mut state = [0; 16];
        // SAFETY: the buffer holds an `fenv_t`.
        unsafe {
            feholdexcept(&raw mut state);
            fesetround(FE_TONEAREST);
        }
        state
    }

    pub fn install(state: &State) {
        // SAFETY: the value came from `feholdexcept`.
        unsafe { fesetenv(state) };
    }
}
