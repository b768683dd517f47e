//! Link flags, and the target for the tests that compile C.

use std::env;

fn main() {
    println!("cargo::rerun-if-env-changed=ECCAD_SONAME");
    println!("cargo::rerun-if-env-changed=ECCAD_LINK_FLAGS");
    println!("cargo::rustc-env=ECCAD_TARGET={}", env::var("TARGET").unwrap_or_default());
    let system = env::var("CARGO_CFG_TARGET_OS").unwrap_or_default();
    let is_elf = system == "linux" || system == "android" || system.ends_with("bsd");
    let is_apple = env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple");
    if is_elf {
        // The Rust runtime may register a thread destructor, which must not outlive its code after `dlclose`.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
    }
    // CMake asks for a soname, since it also makes the links that one needs.
    match env::var("ECCAD_SONAME") {
        Ok(soname) if is_elf => println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{soname}"),
        Ok(soname) if is_apple => println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/{soname}"),
        _ => {}
    }
    // What a cross linker needs from CMake, such as its sysroot. In cargo's own settings, RUSTFLAGS would displace it.
    for flag in env::var("ECCAD_LINK_FLAGS").unwrap_or_default().split_terminator('|') {
        println!("cargo::rustc-link-arg={flag}");
    }
}
