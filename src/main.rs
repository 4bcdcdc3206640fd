//! The `arcwise` command.

fn main() -> std::process::ExitCode {
    arcwise::run_command()
}

/// The system's allocator, but for how small blocks grow. glibc grows a block under the lock of the heap that it came
/// from, even another thread's, so threads that have once traded blocks keep waiting for each other.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod allocator {
    use std::alloc::{GlobalAlloc, Layout, System};

    /// Smaller blocks grow by being copied.
    const SMALL_BLOCK: usize = 1 << 16;

    struct Allocator;

    #[global_allocator]
    static ALLOCATOR: Allocator = Allocator;

    // SAFETY: every block comes from `System`, and goes back to it with the layout that it was made with.
    #[expect(unsafe_code)]
    unsafe impl GlobalAlloc for Allocator {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            unsafe { System.alloc(layout) }
        }

        unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
            unsafe { System.alloc_zeroed(layout) }
        }

        unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
            unsafe { System.dealloc(block, layout) }
        }

        unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
            // SAFETY: the caller vouches for the block and the new size, and no more is copied than both blocks hold.
            unsafe {
                if layout.size() >= SMALL_BLOCK {
                    return System.realloc(block, layout, size);
                }
                let new = System.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                if !new.is_null() {
                    new.copy_from_nonoverlapping(block, layout.size().min(size));
                    System.dealloc(block, layout);
                }
                new
            }
        }
    }
}
