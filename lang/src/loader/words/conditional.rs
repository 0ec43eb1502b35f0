//! Comments, and text that is loaded only on a condition.

use ttc_runtime::internal::cell::flag;

use super::declare;
use crate::diagnostic::{Diagnostic, Severity};
use crate::ir::Inst;
use crate::loader::dictionary::folded;
use crate::loader::input::Origin;
use crate::loader::state::{Interpreter, Outcome};

declare! {
    /// A comment, up to `)`. In a file it may span lines.
    ImmediateText "(" "( \"text)\" -- )" => |it| it.comment();
    /// A comment, to the end of the line.
    ImmediateText "\\" "( \"text\" -- )" => |it| it.skip_line();
    /// The same as `\`.
    ImmediateText "\\g" "( \"text\" -- )" => |it| it.skip_line();
    /// The same as `\`, for the first line of a script.
    ImmediateText "#!" "( \"text\" -- )" => |it| it.skip_line();
    /// Skips to the matching `[else]` or `[then]` if the flag is false.
    ImmediateText "[if]" "( flag -- )" => |it| it.condition().and_then(|holds| it.skip_unless(holds));
    /// `[defined] name [if]`.
    ImmediateText "[ifdef]" "( \"name\" -- )" => |it| it.is_defined().and_then(|defined| it.skip_unless(defined));
    /// `[undefined] name [if]`.
    ImmediateText "[ifundef]" "( \"name\" -- )" => |it| it.is_defined().and_then(|defined| it.skip_unless(!defined));
    /// Skips to the matching `[then]`.
    ImmediateText "[else]" "( -- )" => |it| it.skip_unless(false);
    /// Ends what `[if]` began.
    ImmediateText "[then]" "( -- )" => |_| Ok(());
    /// The same as `[then]`.
    ImmediateText "[endif]" "( -- )" => |_| Ok(());
    /// True if the next name can be found.
    ImmediateText "[defined]" "( \"name\" -- flag )" => |it| it.is_defined().and_then(|is| it.pend(&[Inst::Lit(flag(is))]));
    /// True unless the next name can be found.
    ImmediateText "[undefined]" "( \"name\" -- flag )" => |it| it.is_defined().and_then(|is| it.pend(&[Inst::Lit(flag(!is))]));
}

impl Interpreter<'_> {
    pub(super) fn skip_line(&mut self) -> Outcome {
        self.parse(b'\n');
        Ok(())
    }

    pub(super) fn comment(&mut self) -> Outcome {
        let start = self.place;
        while !self.parse(b')').1 {
            if !self.refill() {
                if matches!(self.inputs.last().map(|input| input.origin), Some(Origin::File(_))) {
                    let diagnostic =
                        Diagnostic::new("this comment has no `)`, so it runs to the end of the file");
                    self.remark(Severity::Warning, diagnostic.at(start, ""));
                }
                break;
            }
        }
        Ok(())
    }

    fn is_defined(&mut self) -> Outcome<bool> {
        let name = self.expect_name()?;
        Ok(self.local(&name).is_some() || self.look_for(&name)?.is_some())
    }

    /// A literal flag is taken straight from the phrase, so that `0 [if] ... [then]` is as good as a comment.
    fn condition(&mut self) -> Outcome<bool> {
        if let Some(&(Inst::Lit(cell), _)) = self.context.phrase.steps.last() {
            self.context.phrase.steps.pop();
            return Ok(cell != 0);
        }
        self.flush()?;
        Ok(self.pop()? != 0)
    }

    fn skip_unless(&mut self, holds: bool) -> Outcome {
        let (start, mut depth) = (self.place, usize::from(!holds));
        while depth > 0 {
            let Some(word) = self.next_word() else {
                let diagnostic = Diagnostic::new(format!("`{}` has no `[then]`", self.builtin));
                return Err(self.fail(-58, diagnostic.at(start, "the source ends first")));
            };
            match &*folded(&word) {
                b"[if]" | b"[ifdef]" | b"[ifundef]" => depth += 1,
                b"[else]" if depth == 1 => depth = 0,
                b"[then]" | b"[endif]" => depth -= 1,
                _ => {}
            }
        }
        Ok(())
    }
}
