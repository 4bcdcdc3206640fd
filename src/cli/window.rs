//! Files that are dropped on the program get a console window of their own, which would close with it.

use std::io::{self, IsTerminal, Write};

pub fn keep_open() {
    if is_alone_in_its_window() && io::stdin().is_terminal() && io::stdout().is_terminal() {
        let _ = writeln!(io::stdout(), "\nPress Enter to close this window.");
        let _ = io::stdin().read_line(&mut String::new());
    }
}

#[cfg(windows)]
#[expect(unsafe_code)]
fn is_alone_in_its_window() -> bool {
    let mut processes = [0u32; 2];
    // SAFETY: the list has room for as many as it is said to.
    unsafe { windows_sys::Win32::System::Console::GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1 }
}

#[cfg(not(windows))]
fn is_alone_in_its_window() -> bool {
    false
}
