//! The words of the standard and of gforth that are left out on purpose.

/// Words that are left out for one reason.
pub struct Family {
    /// What they belong to.
    pub name: &'static str,
    /// What to do without them.
    pub advice: &'static str,
    /// Their names in lower case, with spaces between.
    pub words: &'static str,
}

/// Every family. The table in `docs/gforth.md` is written from this.
pub const LEFT_OUT: [Family; 10] = [
    Family {
        name: "the assembler",
        advice: "write the word in Forth: it is compiled to machine code",
        words: "assembler code ;code abi-code ;abi-code end-code init-asm flush-icache discode disasm disasm2 \
            disasm-gdb intel-syntax at&t-syntax",
    },
    Family {
        name: "gforth's C interface",
        advice: "declare the function with `host:`",
        words: "\\c c-function c-value c-variable c-funptr c-library c-library-name c++-library c++-library-name \
            end-c-library add-lib add-libpath add-framework add-incdir add-cflags add-ldflags c-callback \
            c-callback-thread callback# open-lib lib-sym lib-error call-c ?errno-throw ?ior",
    },
    Family {
        name: "gforth's sockets",
        advice: "use standard input and output, or a word declared with `host:`",
        words: "open-socket open-udp-socket create-server create-udp-server accept-socket read-socket write-socket \
            close-socket close-server",
    },
    Family {
        name: "gforth's OS threads",
        advice: "run a process or an embedded VM for each thread",
        words: "newtask4 stacksize stacksize4 execute-task kill-task thread-deadline stop-ns stop-dns mutex lock \
            unlock critical-section send-event ?events event-loop cilk-init cilk-sync cilk-bye spawn spawn1 spawn2",
    },
    Family {
        name: "gforth's graphics (MINOS2)",
        advice: "draw through words declared with `host:`",
        words: "widget actor dispose-widget .widget >animate new-color: text-color: fade-color:",
    },
    Family {
        name: "gforth's headers and threaded code",
        advice: "only data is in memory: use `does>`, `set-does>` or a deferred word",
        words: "threading-method >code-address code-address! docol: docon: dovar: douser: dodefer: dofield: \
            dovalue: dodoes: doabicode: >does-code does-code! >definer definer! .hm set-execute set->int set->comp \
            set-name>string set-name>link replace-word",
    },
    Family {
        name: "gforth's locals stack",
        advice: "declare locals with `{:`, and with `w^` if they need an address",
        words: "lp0 lp@ lp! lp+! lp+n >l f>l @localn f@localn !localn common-list sub-list? list-size",
    },
    Family {
        name: "gforth's image files",
        advice: "`ttc build` stores a program",
        words: "savesystem 'cold 'image bootmessage process-option",
    },
    Family {
        name: "gforth's decompiler and debugger",
        advice: "use `see`, `ttc dis` or `ttc debug`",
        words: "xt-see simple-see xt-simple-see simple-see-range see-code xt-see-code see-code-range dbg break: \
            break\" ??? wtf?? ~~bt ~~1bt +ltrace -ltrace .coverage annotate-cov save-cov load-cov nocov[ ]nocov",
    },
    Family {
        name: "the editor and gforth's source browser",
        advice: "`see` shows the source of a word",
        words: "editor edit locate xt-locate browse where whereg short-where expand-where prepend-where \
            unused-words before-locate after-locate fancy-after-l +status -status",
    },
];

/// The family of a name in lower case.
pub(super) fn family(name: &str) -> Option<&'static Family> {
    LEFT_OUT.iter().find(|family| family.words.split(' ').any(|word| word == name))
}
