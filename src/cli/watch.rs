//! A hot folder. It is polled, because change notifications do not cross the network shares that shops use.

use std::collections::HashMap;
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use anyhow::{Result, bail};

use super::batch::Batch;
use super::console::shown;
use super::destinations::{Planner, clashes};

const POLL: Duration = Duration::from_millis(250);
/// A file counts as fully written once its size and time have stood still this long.
const SETTLE: Duration = Duration::from_secs(1);

struct Seen {
    stamp: (u64, Option<SystemTime>),
    since: Instant,
    is_handled: bool,
    /// The clash that was last reported for it.
    clash: Option<String>,
}

pub fn run(planner: &Planner, batch: &Batch) -> Result<u8> {
    if planner.writes_to_stream() {
        bail!("--watch needs files or folders, not standard input or output");
    }
    if let Some(missing) = planner.walker.named.iter().find(|path| !path.exists()) {
        bail!("{}: there is no such file or folder to watch", shown(missing));
    }
    batch.console.say(|| "watching; Ctrl-C stops".into());
    let mut seen: Option<HashMap<PathBuf, Seen>> = None;
    loop {
        let started = Instant::now();
        let jobs = planner.jobs(&[]).0;
        let is_first_look = seen.is_none();
        let mut before = seen.take().unwrap_or_default();
        let mut now = HashMap::new();
        let mut ready = Vec::new();
        for (index, job) in jobs.iter().enumerate() {
            let stamp = (job.size, job.input.metadata().and_then(|metadata| metadata.modified()).ok());
            // Later on, a file may be moved in with an old time, so only at the start does a newer output count.
            let fresh =
                || Seen { stamp, since: started, is_handled: is_first_look && job.is_up_to_date(), clash: None };
            let mut state = before.remove(&job.input).filter(|state| state.stamp == stamp).unwrap_or_else(fresh);
            if !state.is_handled && started - state.since >= SETTLE {
                state.is_handled = true;
                ready.push(index);
            }
            now.insert(job.input.clone(), state);
        }

        let took = started.elapsed();
        if !ready.is_empty() {
            for (index, cause) in clashes(&jobs) {
                let Some(position) = ready.iter().position(|&ready| ready == index) else { continue };
                let input = &jobs[ready.remove(position)].input;
                if let Some(state) = now.get_mut(input) {
                    state.is_handled = false;
                    if state.clash.replace(cause.clone()).as_ref() != Some(&cause) {
                        batch.console.fail(input, &cause);
                    }
                }
            }
            batch.convert_all(&ready.iter().map(|&index| &jobs[index]).collect::<Vec<_>>(), false);
        }
        seen = Some(now);
        // A large tree is looked at less often, so that watching stays cheap.
        std::thread::sleep(POLL.max(10 * took));
    }
}
