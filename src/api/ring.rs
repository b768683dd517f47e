//! Lists of variable names.

use std::collections::{HashMap, HashSet};
use std::ffi::{CStr, CString};
use std::fmt;
use std::sync::{Arc, OnceLock};

use super::{below, check_variable_count};
use crate::error::{Error, Result};

/// Distinct variable names. A variable is its index among them.
pub(crate) struct Ring {
    pub names: Vec<String>,
    /// Whether their order is the variable order, lowest first, unless options say otherwise.
    pub is_ordered: bool,
    variables: HashMap<String, usize>,
    c_names: OnceLock<Vec<CString>>,
}

impl Ring {
    pub fn new(names: Vec<String>, is_ordered: bool) -> Result<Self> {
        check_variable_count(names.len())?;
        let mut variables = HashMap::with_capacity(names.len());
        for (variable, name) in names.iter().enumerate() {
            if variables.insert(name.clone(), variable).is_some() {
                return Err(Error::input(format!("the variable `{name}` is listed twice")));
            }
        }
        Ok(Self { names, is_ordered, variables, c_names: OnceLock::new() })
    }

    /// The ring of a result, if the operands' rings have the same names. It fixes the order if any of them does.
    pub fn common<'a>(rings: impl IntoIterator<Item = &'a Arc<Self>>) -> Result<Arc<Self>> {
        let mut rings = rings.into_iter();
        let first = rings.next().ok_or_else(|| Error::input("expected at least one operand"))?;
        let (mut common, mut compared) = (first, HashSet::new());
        for ring in rings.filter(|&ring| !Arc::ptr_eq(ring, first) && compared.insert(Arc::as_ptr(ring))) {
            if ring.names != first.names {
                return Err(Error::input("the operands belong to different rings"));
            }
            if ring.is_ordered {
                common = ring;
            }
        }
        Ok(common.clone())
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn has(&self, name: &str) -> bool {
        self.variables.contains_key(name)
    }

    pub fn find(&self, name: &str) -> Result<usize> {
        self.variables.get(name).copied().ok_or_else(|| Error::input(format!("unknown variable `{name}`")))
    }

    /// The variable with the name of one of another ring.
    pub fn counterpart(&self, other: &Self, variable: usize) -> Result<usize> {
        let name = &other.names[variable];
        self.find(name).map_err(|_| Error::input(format!("the ring has no variable `{name}`")))
    }

    pub fn check(&self, variable: usize) -> Result<usize> {
        below("variable", variable, self.len())
    }

    /// A name with a NUL after it. No name holds one.
    pub fn c_name(&self, variable: usize) -> Result<&CStr> {
        let terminated = |name: &String| CString::new(name.as_str()).unwrap_or_default();
        let c_names = self.c_names.get_or_init(|| self.names.iter().map(terminated).collect());
        Ok(&c_names[self.check(variable)?])
    }
}

impl fmt::Debug for Ring {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.names.fmt(out)
    }
}
