//! Any text is read as a legacy deck, or refused.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    spandrel_bent::input::deck::parse(text).ok();
});
