//! Lists of variable names.

use std::collections::{HashMap, HashSet};
use std::ffi::{CStr, CString};
use std::fmt;
use std::sync::{Arc, OnceLock};

use super::below;
use crate::error::{Error, Result};
use crate::syntax::check_variable_count;

/// A list of distinct names, in which polynomials, expressions and formulas are built. A variable is its index in the
/// list. It is cheap to clone.
///
/// The operands of a call must have rings with the same list. The result fixes the variable order if any of them does.
#[derive(Clone)]
pub struct Ring {
    pub(crate) names: Arc<[String]>,
    pub(crate) is_ordered: bool,
    lookup: Arc<Lookup>,
}

struct Lookup {
    variables: HashMap<String, usize>,
    c_names: OnceLock<Vec<CString>>,
}

impl Ring {
    /// A ring whose list is the variable order, lowest first, unless options set another. No name may hold a NUL.
    pub fn new(names: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        Self::checked(names.into_iter().map(Into::into).collect(), true)
    }

    /// Like [`Ring::new`], but the variable order is left to the heuristic, as it is for infix text.
    pub fn unordered(names: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        Self::checked(names.into_iter().map(Into::into).collect(), false)
    }

    /// The names.
    pub fn variables(&self) -> Vec<&str> {
        self.names.iter().map(String::as_str).collect()
    }

    /// The variable with a name.
    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.lookup.variables.get(name).copied()
    }

    /// Whether the list is the variable order, unless options set another.
    pub fn fixes_order(&self) -> bool {
        self.is_ordered
    }

    fn checked(names: Vec<String>, is_ordered: bool) -> Result<Self> {
        if names.iter().any(|name| name.contains('\0')) {
            return Err(Error::input("the name of a variable cannot hold a NUL"));
        }
        Self::of(names, is_ordered)
    }

    pub(crate) fn of(names: Vec<String>, is_ordered: bool) -> Result<Self> {
        check_variable_count(names.len())?;
        let mut variables = HashMap::with_capacity(names.len());
        for (variable, name) in names.iter().enumerate() {
            if variables.insert(name.clone(), variable).is_some() {
                return Err(Error::input(format!("the variable `{name}` is listed twice")));
            }
        }
        Ok(Self { names: names.into(), is_ordered, lookup: Arc::new(Lookup { variables, c_names: OnceLock::new() }) })
    }

    /// The ring of a result, if the operands' rings have the same names. It fixes the order if any of them does.
    pub(crate) fn common<'a>(rings: impl IntoIterator<Item = &'a Self>) -> Result<Self> {
        let mut rings = rings.into_iter();
        let first = rings.next().ok_or_else(|| Error::input("expected at least one operand"))?;
        let (mut common, mut compared) = (first, HashSet::new());
        for ring in rings
            .filter(|&ring| !Arc::ptr_eq(&ring.lookup, &first.lookup) && compared.insert(Arc::as_ptr(&ring.lookup)))
        {
            if ring.names != first.names {
                return Err(Error::input("the operands belong to different rings"));
            }
            if ring.is_ordered {
                common = ring;
            }
        }
        Ok(common.clone())
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.index_of(name).is_some()
    }

    pub(crate) fn find(&self, name: &str) -> Result<usize> {
        self.index_of(name).ok_or_else(|| Error::input(format!("unknown variable `{name}`")))
    }

    /// The variable with the name of one of another ring.
    pub(crate) fn counterpart(&self, other: &Self, variable: usize) -> Result<usize> {
        let name = &other.names[variable];
        self.find(name).map_err(|_| Error::input(format!("the ring has no variable `{name}`")))
    }

    pub(crate) fn check(&self, variable: usize) -> Result<usize> {
        below("variable", variable, self.len())
    }

    /// A name with a NUL after it. No name holds one.
    pub(crate) fn c_name(&self, variable: usize) -> Result<&CStr> {
        let terminated = |name: &String| CString::new(name.as_str()).unwrap_or_default();
        let c_names = self.lookup.c_names.get_or_init(|| self.names.iter().map(terminated).collect());
        Ok(&c_names[self.check(variable)?])
    }
}

impl fmt::Debug for Ring {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.names.fmt(out)
    }
}
