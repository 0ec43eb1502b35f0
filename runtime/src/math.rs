//! The float ops that are functions of the C maths library.
//!
//! With an operating system they come from its library, so that their last digits agree with native
//! executables and with gforth. Without one they come from the `libm` crate.

use crate::op::Op;

/// A function of the C maths library.
#[derive(Clone, Copy)]
pub struct Function<F> {
    /// Its name in C.
    pub symbol: &'static str,
    /// The function itself.
    pub call: F,
}

macro_rules! functions {
    ($(#[$doc:meta])* $table:ident $arguments:tt -> $pointer:ty { $($op:ident $name:ident)* }) => {
        $(functions!(@one $name $arguments);)*

        $(#[$doc])*
        #[inline(always)]
        pub const fn $table(op: Op) -> Option<Function<$pointer>> {
            match op {
                $(Op::$op => Some(Function { symbol: stringify!($name), call: $name }),)*
                _ => None,
            }
        }
    };
    (@one $name:ident ($($argument:ident),*)) => {
        #[cfg(feature = "std")]
        unsafe extern "C" {
            safe fn $name($($argument: f64),*) -> f64;
        }

        #[cfg(not(feature = "std"))]
        extern "C" fn $name($($argument: f64),*) -> f64 {
            libm::$name($($argument),*)
        }
    };
}

functions! {
    /// The function behind an op that takes one float and leaves one.
    unary (x) -> extern "C" fn(f64) -> f64 {
        FSqrt sqrt  FFloor floor  FRound rint  FTrunc trunc
        FSin sin  FCos cos  FTan tan  FAsin asin  FAcos acos  FAtan atan
        FSinh sinh  FCosh cosh  FTanh tanh  FAsinh asinh  FAcosh acosh  FAtanh atanh
        FExp exp  FExpM1 expm1  FLn log  FLnP1 log1p  FLog log10
    }
}

functions! {
    /// The function behind an op that takes two floats and leaves one.
    binary (x, y) -> extern "C" fn(f64, f64) -> f64 {
        FPow pow  FAtan2 atan2
    }
}
