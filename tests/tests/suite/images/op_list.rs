//! The list of ops in the manual follows the op table. `UPDATE_DOCS=1` rewrites it.

use std::fmt::Write;
use std::{env, fs};

use ttc_runtime::internal::op::Op;
use ttc_tests::workspace::root;

#[test]
fn is_up_to_date() {
    let path = root().join("docs/image-format.md");
    let page = fs::read_to_string(&path).unwrap();
    let mut expected = page[..page.rfind("-->\n").unwrap()].to_string();
    expected.push_str("-->\n\n| Number | Op | Operands | Effect | Meaning |\n|---|---|---|---|---|\n");
    for &op in Op::ALL {
        let operands: Vec<String> =
            op.operands().iter().map(|operand| format!("{operand:?}").to_lowercase()).collect();
        let (number, operands, about) = (op as u8, operands.join(", "), op.signature());
        writeln!(
            expected,
            "| `${number:02X}` | `{}` | {operands} | `{}` | {} |",
            about.name, about.comment, about.meaning
        )
        .unwrap();
    }
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, &expected).unwrap();
    } else {
        assert!(page == expected, "run this test with UPDATE_DOCS=1 to bring {} up to date", path.display());
    }
}
