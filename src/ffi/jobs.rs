//! The jobs: decomposing, solving, eliminating and listing constraints.

use std::ffi::{c_char, c_int, c_void};
use std::io::{self, BufWriter, Write};
use std::sync::Arc;

use super::boundary::{array, below, free, get, get_all, get_options, give, give_handle, put, put_handle};
use super::cad::eccad_cad;
use super::formula::eccad_formula;
use super::number::eccad_number;
use super::options::eccad_options;
use super::poly::eccad_poly;
use super::ring::{common, eccad_ring};
use super::status::{call_host, eccad_status, guard};
use crate::api::{Formula, Ring, Witness, run_script};
use crate::error::{Error, Result};
use crate::formula::{Connective, Expr, Signs};
use crate::poly::Sparse;
use crate::query::{Method, Model};

/// Exact values at which a formula holds.
pub struct eccad_witness(Witness);

/// A list of equational constraints, each with its main variable.
pub struct eccad_constraints(pub Arc<Ring>, pub Vec<(usize, Sparse)>);

/// Gets the next bytes of some output, with no NUL at their end. Any result but 0 stops the call with `ECCAD_CANCELLED`.
/// It must return normally: no `longjmp` and no exception.
pub type eccad_write_callback =
    Option<unsafe extern "C" fn(data: *mut c_void, bytes: *const c_char, length: usize) -> c_int>;

/// Forgets its callback once that has said stop.
struct Sink(eccad_write_callback, *mut c_void);

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // SAFETY: the caller of the C function vouches for the callback and its data.
        self.0 = self
            .0
            .filter(|callback| call_host(|| unsafe { callback(self.1, bytes.as_ptr().cast(), bytes.len()) }) == 0);
        self.0.map(|_| bytes.len()).ok_or_else(|| io::Error::other("stopped by the write callback"))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub unsafe fn write_to(
    callback: eccad_write_callback,
    data: *mut c_void,
    job: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> eccad_status {
    guard(|| {
        callback.ok_or_else(|| Error::input("expected a write callback, found NULL"))?;
        let mut out = BufWriter::new(Sink(callback, data));
        job(&mut out).and_then(|()| Ok(out.flush()?))
    })
}

/// Decomposes the space of the ring's variables, leaving out those that only occur bound. Free the result with
/// `eccad_cad_free`. `ECCAD_BAD_INPUT` for a faulty order or constraint; `ECCAD_NOT_WELL_ORIENTED` under
/// `ECCAD_METHOD_EC`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_decompose(
    formula: *const eccad_formula,
    options: *const eccad_options,
    cad: *mut *mut eccad_cad,
) -> eccad_status {
    give_handle(cad, || get(formula)?.0.decompose(&*get_options(options)?).map(eccad_cad))
}

/// Makes a decomposition on whose cells each polynomial has one sign, whatever method and constraints the options have.
/// Every cell is true. Free it with `eccad_cad_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_decompose_polys(
    ring: *const eccad_ring,
    polys: *const *const eccad_poly,
    count: usize,
    options: *const eccad_options,
    cad: *mut *mut eccad_cad,
) -> eccad_status {
    give_handle(cad, || {
        let (polys, mut options) = (get_all(polys, count)?, get_options(options)?.into_owned());
        let ring = common([&get(ring)?.0].into_iter().chain(polys.iter().map(|poly| &poly.0)))?.clone();
        let any_sign = |poly: &&eccad_poly| {
            Expr::atom(poly.1.clone(), Signs::LESS).or(&Expr::atom(poly.1.clone(), Signs::AT_LEAST))
        };
        let expr = Expr::join(Connective::And, polys.iter().map(any_sign).collect::<Result<_>>()?)?;
        options.method(Method::Sign).constraints.clear();
        Formula { ring, expr }.decompose(&options).map(eccad_cad)
    })
}

/// Makes an equivalent formula of plain sign conditions, in the same ring, where the eliminated variables are now
/// unused; `eccad_formula_to_ring` can drop them. One without quantifiers is simplified.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_eliminate(
    formula: *const eccad_formula,
    options: *const eccad_options,
    result: *mut *mut eccad_formula,
) -> eccad_status {
    give_handle(result, || get(formula)?.0.eliminate(&*get_options(options)?).map(eccad_formula))
}

/// Sets `satisfiable` to 1 if the formula holds for some values of its free variables, and to 0 if not; for a closed
/// formula that is its truth. Unless `witness` is NULL it gets such values, or NULL. Free them with `eccad_witness_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_solve(
    formula: *const eccad_formula,
    options: *const eccad_options,
    satisfiable: *mut c_int,
    witness: *mut *mut eccad_witness,
) -> eccad_status {
    put_handle(witness, None);
    give(satisfiable, || {
        let found = get(formula)?.0.solve(&*get_options(options)?)?;
        let answer = found.is_some().into();
        put_handle(witness, found.map(eccad_witness));
        Ok(answer)
    })
}

/// Sets `truth` to 1 if the formula holds at a point, and to 0 if not. `ECCAD_BAD_INPUT` unless there is a value for each
/// variable of the ring.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_evaluate(
    formula: *const eccad_formula,
    values: *const *const eccad_number,
    count: usize,
    options: *const eccad_options,
    truth: *mut c_int,
) -> eccad_status {
    give(truth, || {
        let Formula { ring, expr } = &get(formula)?.0;
        if count != ring.names.len() {
            return Err(Error::input(format!("expected {} values, found {count}", ring.names.len())));
        }
        let values: Vec<_> = get_all(values, count)?.iter().map(|value| &value.0).collect();
        get_options(options)?
            .run(|budget| Ok(Model::of(&values, budget)?.extend(expr, count, budget)?.is_some().into()))
    })
}

/// A new number: the value of a variable of the ring. `ECCAD_BAD_INPUT` if it only occurs bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_witness_value(
    witness: *const eccad_witness,
    variable: usize,
    options: *const eccad_options,
    value: *mut *mut eccad_number,
) -> eccad_status {
    give_handle(value, || {
        let Witness { ring, free, model } = &get(witness)?.0;
        if !free.contains(&below("variable", variable, ring.names.len())?) {
            return Err(Error::input(format!("the variable `{}` is bound", ring.names[variable])));
        }
        Ok(get_options(options)?.run(|budget| model.value(variable, budget))?.into())
    })
}

/// Frees a witness.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_witness_free(witness: *mut eccad_witness) {
    free(witness);
}

/// Runs an SMT-LIB 2 script and writes each response as it comes. Input in another format is one check.
/// `ECCAD_BAD_INPUT` names the line, column and cause of a fault, and ends the script there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_run_script(
    bytes: *const c_char,
    length: usize,
    options: *const eccad_options,
    write: eccad_write_callback,
    data: *mut c_void,
) -> eccad_status {
    write_to(write, data, |out| run_script(array(bytes.cast::<u8>(), length)?, &*get_options(options)?, out))
}

/// Lists the primitive constraints that the formula states or that resultants imply, from the lowest main variable up
/// and cheapest first. Any choice of one for each variable can be declared. Free the list with `eccad_constraints_free`.
/// `ECCAD_BAD_INPUT` if the formula has quantifiers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_find_constraints(
    formula: *const eccad_formula,
    options: *const eccad_options,
    constraints: *mut *mut eccad_constraints,
) -> eccad_status {
    give_handle(constraints, || {
        Ok(eccad_constraints(get(formula)?.0.ring.clone(), get(formula)?.0.candidates(&*get_options(options)?)?))
    })
}

/// The length of the list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_constraints_count(
    constraints: *const eccad_constraints,
    count: *mut usize,
) -> eccad_status {
    give(count, || Ok(get(constraints)?.1.len()))
}

/// One entry: its main variable, unless `variable` is NULL, and a new polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_constraints_get(
    constraints: *const eccad_constraints,
    index: usize,
    variable: *mut usize,
    poly: *mut *mut eccad_poly,
) -> eccad_status {
    give_handle(poly, || {
        let eccad_constraints(ring, all) = get(constraints)?;
        let (main, poly) = &all[below("constraint", index, all.len())?];
        put(variable, *main);
        Ok(eccad_poly(ring.clone(), poly.clone()))
    })
}

/// Frees a list of constraints.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eccad_constraints_free(constraints: *mut eccad_constraints) {
    free(constraints);
}
