//! Translates the streams of `src/host/os` to C, so that native executables run the same logic as the Rust host.
//!
//! It knows constants, structs, functions, `let`, `if`, `while`, `break`, `return`, `?`, operators, casts, calls, fields
//! and indexing. Anything else stops the build. In the C, which uses GNU statement expressions:
//!
//! - every number but a `u8` is a `cell`, a slice or a vector is a `Bytes`, and any other type is a pointer;
//! - `a.f(b)` is `io_f(a, b)`, so no two types may have a method of the same name;
//! - an `Io<T>` is a `T`, or the negative of an error number.
//!
//! Three rules are not checked: a `let` must not shadow a name, the order of operands must not matter, and `!` is only
//! for a `bool`.

use std::path::Path;
use std::{env, fs};

use quote::ToTokens;
use syn::{
    Attribute, Block, Expr, FnArg, ImplItem, Item, Lit, Pat, RangeLimits, ReturnType, Signature, Stmt,
};

/// Translates files, and writes the results as an array of strings.
pub fn write(sources: &[&str], output: &str) {
    let texts = sources.iter().map(|source| {
        println!("cargo::rerun-if-changed={source}");
        translate(&fs::read_to_string(source).expect("the source can be read"))
    });
    let folder = env::var_os("OUT_DIR").expect("Cargo runs this");
    fs::write(Path::new(&folder).join(output), format!("{:?}", Vec::from_iter(texts)))
        .expect("it can be written");
}

fn translate(source: &str) -> String {
    let (mut declarations, mut functions) = (String::new(), Vec::new());
    let file = syn::parse_file(source).expect("the source is Rust");
    for item in &file.items {
        match item {
            Item::Use(_) => {}
            Item::Const(item) => {
                declarations += &format!("#define {} {}\n", item.ident, expression(&item.expr))
            }
            Item::Struct(item) => {
                // A field of a struct type is an array of one, which C reads as a pointer.
                let fields = item.fields.iter().map(|field| match c_type(&field.ty).strip_suffix('*') {
                    Some(inner) => format!("{inner}{}[1];\n", text(&field.ident)),
                    None => declaration(&field.ty, &field.ident) + ";\n",
                });
                declarations += &format!("struct {} {{\n{}}};\n", item.ident, fields.collect::<String>());
            }
            Item::Fn(item) => functions.push(function("", &item.attrs, &item.sig, &item.block)),
            Item::Impl(item) => functions.extend(item.items.iter().map(|member| match member {
                ImplItem::Fn(method) => {
                    function(&text(&item.self_ty), &method.attrs, &method.sig, &method.block)
                }
                other => refuse(other),
            })),
            other => refuse(other),
        }
    }
    declarations.extend(functions.iter().map(|(head, _)| format!("{head};\n")));
    declarations.extend(functions.iter().map(|(head, body)| format!("{head} {body}\n")));
    declarations
}

fn text(syntax: impl ToTokens) -> String {
    syntax.to_token_stream().to_string()
}

fn refuse(syntax: impl ToTokens) -> ! {
    panic!("cannot translate this to C: {}", text(syntax))
}

fn c_type(rust: impl ToTokens) -> String {
    let rust = text(rust).replace("mut ", "").replace(['&', ' '], "");
    match rust.strip_prefix("Io<").and_then(|inner| inner.strip_suffix('>')).unwrap_or(&rust) {
        "()" | "usize" | "bool" | "Cell" | "Errno" => "cell".into(),
        "u8" => "uint8_t".into(),
        "[u8]" | "Vec<u8>" => "Bytes".into(),
        name => format!("struct {name} *"),
    }
}

fn declaration(rust_type: impl ToTokens, name: impl ToTokens) -> String {
    format!("{} {}", c_type(rust_type), text(name))
}

/// The head and the body of a function, or of a method of the type `owner`.
fn function(owner: &str, attributes: &[Attribute], signature: &Signature, body: &Block) -> (String, String) {
    let ReturnType::Type(_, result) = &signature.output else { refuse(signature) };
    let parameters = signature.inputs.iter().map(|input| match input {
        FnArg::Receiver(_) => format!("struct {owner} *self"),
        FnArg::Typed(input) => declaration(&input.ty, &input.pat),
    });
    let always = attributes.iter().any(|attribute| text(&attribute.meta) == "inline (always)");
    let inline = if always { "inline __attribute__((always_inline)) " } else { "" };
    let (result, prefix) = (c_type(result), if owner.is_empty() { "" } else { "io_" });
    let head = format!(
        "static {inline}{result} {prefix}{}({})",
        signature.ident,
        Vec::from_iter(parameters).join(", ")
    );
    (head, format!("{{ typedef {result} Result; return {}; }}", block(body)))
}

fn block(block: &Block) -> String {
    let statements = block.stmts.iter().map(|statement| match statement {
        Stmt::Local(syn::Local { pat: Pat::Ident(name), init: Some(value), .. }) => {
            format!("__auto_type {} = {};\n", name.ident, expression(&value.expr))
        }
        Stmt::Expr(value, _) => expression(value) + ";\n",
        other => refuse(other),
    });
    format!("({{\n{}}})", statements.collect::<String>())
}

fn call<'a>(name: String, arguments: impl IntoIterator<Item = &'a Expr>) -> String {
    format!("{name}({})", Vec::from_iter(arguments.into_iter().map(expression)).join(", "))
}

fn expression(rust: &Expr) -> String {
    let c = expression;
    let or = |value: Option<&Expr>, absent: &str| value.map_or(absent.into(), c);
    match rust {
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(number) => format!("{}L", number.base10_digits()),
            Lit::Byte(byte) => byte.value().to_string(),
            Lit::Bool(flag) => format!("{}L", u8::from(flag.value)),
            other => refuse(other),
        },
        Expr::Tuple(unit) if unit.elems.is_empty() => "0L".into(),
        Expr::Path(name) => text(name).replace(" :: ", "_"),
        Expr::Paren(inner) => c(&inner.expr),
        Expr::Reference(inner) => c(&inner.expr),
        Expr::Field(field) => format!("{}->{}", c(&field.base), text(&field.member)),
        Expr::Cast(cast) => format!("(({}){})", c_type(&cast.ty), c(&cast.expr)),
        Expr::Unary(unary) if text(unary.op) == "!" => format!("(!{})", c(&unary.expr)),
        Expr::Binary(binary) => format!("({} {} {})", c(&binary.left), text(binary.op), c(&binary.right)),
        Expr::Assign(assign) => format!("({} = {})", c(&assign.left), c(&assign.right)),
        Expr::Call(it) => call(c(&it.func), &it.args),
        Expr::MethodCall(it) => {
            call(format!("io_{}", it.method), [&*it.receiver].into_iter().chain(&it.args))
        }
        Expr::Index(it) => match &*it.index {
            Expr::Range(range) if matches!(range.limits, RangeLimits::HalfOpen(_)) => {
                let (start, end) = (or(range.start.as_deref(), "0"), or(range.end.as_deref(), "END"));
                format!("slice({}, {start}, {end})", c(&it.expr))
            }
            index => format!("{}.start[{}]", c(&it.expr), c(index)),
        },
        Expr::Try(inner) => format!("TRY({})", c(&inner.expr)),
        Expr::Block(inner) => block(&inner.block),
        Expr::If(it) => {
            let otherwise = or(it.else_branch.as_ref().map(|(_, branch)| &**branch), "(void)0");
            format!("({} ? {} : {otherwise})", c(&it.cond), block(&it.then_branch))
        }
        Expr::While(it) => format!("({{ while ({}) {}; }})", c(&it.cond), block(&it.body)),
        Expr::Break(it) if it.label.is_none() => "({ break; })".into(),
        Expr::Return(it) => format!("({{ return {}; }})", or(it.expr.as_deref(), "")),
        other => refuse(other),
    }
}
