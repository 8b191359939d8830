//! Where results go: standard output, or a file that is written whole or not at all.

use std::fs::{self, File, Permissions};
use std::io::{self, IsTerminal, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use tempfile::TempPath;

use crate::input;
use crate::records::{self, Record, Stream};

/// Output is held back up to this size, so that a small run that fails prints nothing.
const BUFFER_BYTES: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Records, for the next tool
    Json,
    /// This tool's results, a row a value
    Csv,
    /// This tool's results, aligned and rounded
    Table,
}

/// The flags of every tool. One with further formats has its own enum for `F`.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs<F: ValueEnum + Clone + Send + Sync + 'static = Format> {
    /// What to write [default: table on a terminal, json otherwise]
    #[arg(long, value_enum)]
    pub format: Option<F>,
    /// Write this tool's own records, without those that it read
    #[arg(long)]
    pub only: bool,
    /// Write to FILE, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

impl<F: ValueEnum + Clone + Send + Sync + From<Format>> OutputArgs<F> {
    pub fn format(&self) -> F {
        let on_terminal = self.output.is_none() && io::stdout().is_terminal();
        self.format
            .clone()
            .unwrap_or_else(|| if on_terminal { Format::Table } else { Format::Json }.into())
    }

    /// Call this after reading the inputs, so that it can refuse to overwrite one.
    pub fn open(&self) -> Result<Output> {
        Output::open(self.output.as_deref())
    }

    /// Opens the output and, if it is records, passes the input on.
    pub fn open_after(&self, stream: &Stream) -> Result<Output> {
        self.open_passing(stream, true)
    }

    /// Like `open_after`, but the unit cases of `loads --influence` stop here.
    pub fn open_after_results(&self, stream: &Stream) -> Result<Output> {
        self.open_passing(stream, false)
    }

    fn open_passing(&self, stream: &Stream, with_working_data: bool) -> Result<Output> {
        let mut output = self.open()?;
        if !self.only && self.format().to_possible_value() == Format::Json.to_possible_value() {
            stream.replay(with_working_data, |record| output.write(record))?;
        }
        Ok(output)
    }
}

/// Nothing reaches a named file until `finish`.
pub struct Output {
    name: String,
    file: File,
    buffer: Vec<u8>,
    /// The file being written, and the name that it takes when whole.
    rename: Option<(TempPath, PathBuf)>,
}

impl Output {
    /// Opens a file, or standard output for `None` or `-`.
    pub fn open(path: Option<&Path>) -> Result<Output> {
        let path = path.filter(|path| *path != Path::new("-"));
        let name = path.map_or("standard output".to_owned(), |path| path.display().to_string());
        let opened = match path {
            // Rust's own standard output would flush at every line.
            None => io::stdout().as_fd().try_clone_to_owned().map(|fd| (fd.into(), None)),
            // A device or a pipe cannot be replaced.
            Some(path) if path.metadata().is_ok_and(|metadata| !metadata.is_file()) => {
                File::options().write(true).open(path).map(|file| (file, None))
            }
            Some(path) => {
                ensure!(
                    !input::was_read(path),
                    "{name}: this is an input; write the results to another file"
                );
                stand_in(path).map(|(file, rename)| (file, Some(rename)))
            }
        };
        let (file, rename) = opened.with_context(|| format!("{name}: cannot write"))?;
        Ok(Output { name, file, buffer: Vec::new(), rename })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        if self.buffer.len() + bytes.len() > BUFFER_BYTES {
            // A wider pipe spares most of the switching between two stages. It may be no pipe at all.
            #[cfg(target_os = "linux")]
            rustix::pipe::fcntl_setpipe_size(&self.file, 2 * BUFFER_BYTES).ok();
            self.flush()?;
            if bytes.len() > BUFFER_BYTES / 4 {
                return self
                    .file
                    .write_all(bytes)
                    .with_context(|| format!("{}: cannot write", self.name));
            }
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    /// Writes a record that stands alone.
    pub fn record<T: Record>(&mut self, record: &T, fingerprint: Option<&str>) -> Result<()> {
        self.write(&records::encode(record, fingerprint)?)
    }

    fn flush(&mut self) -> Result<()> {
        self.file
            .write_all(&self.buffer)
            .with_context(|| format!("{}: cannot write", self.name))?;
        self.buffer.clear();
        Ok(())
    }

    /// Writes the last `bytes` and finishes.
    pub fn finish_with(mut self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.write(bytes.as_ref())?;
        self.finish()
    }

    /// Nothing can be written to standard output after this.
    pub fn finish(mut self) -> Result<()> {
        self.flush()?;
        let Some((temporary, target)) = self.rename else {
            // The next stage starts when the pipe closes, and need not wait for this one to free its memory.
            File::open("/dev/null").map(rustix::stdio::dup2_stdout).ok();
            return Ok(());
        };
        temporary
            .persist(target)
            .map_err(|error| error.error)
            .with_context(|| format!("{}: cannot write", self.name))
    }
}

/// A new file beside `path`, to take its place and its permissions.
fn stand_in(path: &Path) -> io::Result<(File, (TempPath, PathBuf))> {
    // Through a link, it is the file behind that is replaced.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::metadata(folder)?;
    let mut builder = tempfile::Builder::new();
    builder.prefix(".spandrel-").suffix(".tmp").permissions(Permissions::from_mode(0o666));
    let (file, temporary) = builder.tempfile_in(folder)?.into_parts();
    if let Ok(old) = target.metadata() {
        // Renaming would replace even a file that its owner has made read-only.
        File::options().write(true).open(&target)?;
        file.set_permissions(old.permissions())?;
    }
    Ok((file, (temporary, target)))
}
