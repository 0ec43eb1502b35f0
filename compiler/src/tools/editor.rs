//! Line editing, history and completion on a terminal.

use std::path::PathBuf;
use std::{env, fs};

use rustyline::completion::Completer;
use rustyline::config::{Behavior, CompletionType, Config};
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{Context, Editor, Helper};

const HISTORY_LINES: usize = 1000;

/// What the user did at a prompt.
pub enum Typed {
    /// Entered this text.
    Line(String),
    /// Gave up what was being typed.
    Cancel,
    /// Ended the input.
    End,
}

/// The names that Tab completes.
struct Names(Vec<String>);

impl Completer for Names {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = line[..cursor].rsplit(char::is_whitespace).next().unwrap_or_default();
        let fits =
            |name: &&String| name.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed));
        let mut found: Vec<String> = self.0.iter().filter(fits).cloned().collect();
        found.sort();
        found.dedup();
        if let [only] = &mut found[..] {
            only.push(' ');
        }
        Ok((cursor - typed.len(), found))
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Highlighter for Names {}
impl Validator for Names {}
impl Helper for Names {}

/// Reads lines from the terminal.
pub struct LineEditor {
    editor: Editor<Names, FileHistory>,
    history: Option<PathBuf>,
}

impl LineEditor {
    /// An editor whose history is kept under this name.
    pub fn new(history: &str) -> Result<LineEditor, ReadlineError> {
        let config = Config::builder().max_history_size(HISTORY_LINES)?.auto_add_history(true);
        let config = config.completion_type(CompletionType::List).behavior(Behavior::PreferTerm);
        let mut editor = Editor::with_config(config.build())?;
        let history = state_folder().map(|folder| folder.join(history));
        if let Some(path) = &history {
            // The first session has none.
            let _ = editor.load_history(path);
        }
        Ok(LineEditor { editor, history })
    }

    /// Asks for a line, in which Tab completes these names.
    pub fn read(&mut self, prompt: &str, names: Vec<String>) -> Typed {
        self.editor.set_helper(Some(Names(names)));
        match self.editor.readline(prompt) {
            Ok(line) => {
                self.save();
                Typed::Line(line)
            }
            Err(ReadlineError::Interrupted) => Typed::Cancel,
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => Typed::Cancel,
            Err(_) => Typed::End,
        }
    }

    /// Each line is saved at once, since the program may end the process. A session works without a saved history.
    fn save(&mut self) {
        if let Some(path) = &self.history {
            let _ = path.parent().map(fs::create_dir_all);
            let _ = self.editor.append_history(path);
        }
    }
}

fn state_folder() -> Option<PathBuf> {
    let chosen = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    Some(chosen.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("ttc"))
}
