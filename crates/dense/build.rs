//! Links the system's LAPACK: statically where that is possible, since loading it would take longer
//! than most runs, and so that the built tools need nothing installed.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

const MISSING: &str = "LAPACK was not found. Install it and build again:
    Debian, Ubuntu:  apt-get install liblapack-dev gfortran
    Fedora:          dnf install lapack-devel
    Arch:            pacman -S lapack
or set LAPACK_LIB_DIR to the folder that holds liblapack.";

fn main() -> Result<(), Missing> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=LAPACK_LIB_DIR");
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "macos") {
        println!("cargo::rustc-link-lib=framework=Accelerate");
        return Ok(());
    }
    // Debian keeps the reference builds in folders of their own; the plain names may be OpenBLAS.
    let archives = [
        ("lapack", "lapack/liblapack.a"),
        ("blas", "blas/libblas.a"),
        ("gfortran", "libgfortran.a"),
    ];
    let found: Option<Vec<_>> =
        archives.iter().map(|(name, file)| Some((name, find(file)?))).collect();
    if let Some(found) = found {
        found.iter().for_each(|(name, path)| link("static:-bundle", name, path));
        // The Fortran runtime needs this where the compiler has it.
        find("libquadmath.a").inspect(|path| link("static:-bundle", "quadmath", path));
    } else {
        link("dylib", "lapack", &find("liblapack.so").ok_or(Missing)?);
    }
    Ok(())
}

fn link(how: &str, name: &str, file: &Path) {
    if let Some(folder) = file.parent() {
        println!("cargo::rustc-link-search=native={}", folder.display());
    }
    println!("cargo::rustc-link-lib={how}={name}");
}

/// Where the linker would find `file`.
fn find(file: &str) -> Option<PathBuf> {
    let path = match env::var_os("LAPACK_LIB_DIR") {
        Some(folder) => Path::new(&folder).join(file),
        None => {
            let compiler = env::var_os("CC").unwrap_or("cc".into());
            let answer =
                Command::new(compiler).arg(format!("-print-file-name={file}")).output().ok()?;
            String::from_utf8(answer.stdout).ok()?.trim().into()
        }
    };
    path.is_file().then_some(path)
}

struct Missing;

impl std::fmt::Debug for Missing {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(MISSING)
    }
}
