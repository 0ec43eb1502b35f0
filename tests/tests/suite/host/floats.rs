//! The digits of floats, against Rust's formatting.

use std::fmt::Write;
use std::fs;

use super::{Folder, Random, WAYS};

/// Reads lines of a float's bits, a number of digits and a number of decimals.
const PROGRAM: &str = "
    create line 1000 allot  variable bits
    : number ( -- n flag )  line 80 stdin read-line throw  0. line 4 roll >number 2drop drop swap ;
    : reads-back ( F: r -- )
        fdup line 17 represent 2drop  line 17 rot 17 - (digits>float) fswap fabs f= . ;
    : show ( digits decimals -- ) ( F: r -- )
        { digits decimals }
        fdup line digits represent drop . . line digits type space
        digits set-precision fdup fs.  fdup reads-back
        fdup fabs 1e20 f< if  50 decimals 0 f>str-rdp bl skip type  else fdrop then cr ;
    : main  begin number while  bits ! bits f@  number drop number drop show  repeat drop ;
    main";

fn expected(float: f64, digits: usize, decimals: usize) -> String {
    let scientific = format!("{:.*e}", digits - 1, float.abs());
    let (mantissa, exponent) = scientific.split_once('e').unwrap();
    let (all, point) = (mantissa.replace('.', ""), exponent.parse::<i32>().unwrap() + 1);
    let (flag, sign) = if float.is_sign_negative() { (-1, "-") } else { (0, "") };
    let mut line = format!("{flag} {point} {all} {sign}{}.{}E{exponent} -1 ", &all[..1], &all[1..]);
    if float.abs() < 1e20 {
        _ = write!(line, "{float:.decimals$}{}", if decimals == 0 { "." } else { "" });
    }
    line
}

#[test]
fn digits_are_rounded_correctly_and_seventeen_read_back() {
    let mut random = Random(1);
    let mut floats = vec![0.0, -0.0, 5e-324, f64::MIN_POSITIVE, f64::from_bits((1 << 53) - 1), f64::MAX];
    floats.extend((-323..=308).map(|power| format!("1e{power}").parse::<f64>().unwrap()));
    for _ in 0..600 {
        let tie = random.below(100_000) as f64 / f64::from(1 << random.below(8));
        let nines = 10f64.powi(random.below(12) as i32 - 4) * (1.0 - 0.5f64.powi(random.below(54) as i32));
        let short = random.below(10_000_000) as f64 / -10f64.powi(random.below(9) as i32);
        floats.extend([f64::from_bits(random.next()), tie, nines, short]);
    }
    floats.retain(|float| float.is_finite());
    let (mut input, mut lines) = (String::new(), Vec::new());
    for float in floats {
        let most = random.pick(&[3, 8, 17, 17, 40, 800]);
        let (digits, decimals) = (1 + random.below(most), random.below(most.min(25)));
        _ = writeln!(input, "{}\n{digits}\n{decimals}", float.to_bits());
        lines.push((float, decimals, expected(float, digits, decimals)));
    }
    let folder = Folder::built(PROGRAM);
    fs::write(folder.path("input"), input).unwrap();
    for way in WAYS {
        let output = folder.output(&format!("{way} < input"));
        assert_eq!(output.lines().count(), lines.len(), "{way}");
        for (line, (float, decimals, expected)) in output.lines().zip(&lines) {
            // `f.rdp` turns to an exponent for a float that is too small for its decimals.
            let is_small = *float != 0.0 && float.abs() <= 10f64.powi(-1 - *decimals as i32) * 1.001;
            let kept =
                |line: &str| line.split(' ').take(if is_small { 5 } else { 6 }).collect::<Vec<_>>().join(" ");
            assert_eq!(kept(line), kept(expected), "{float:e} by {way}");
        }
    }
}
