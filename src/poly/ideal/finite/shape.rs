//! Finitely many solutions modulo a prime, as functions of the least variable (after Faugère and Mou 2017).
//!
//! A random linear form on the quotient ring, applied to the powers of that variable, gives a sequence whose recurrence is
//! the eliminant. The same form on the multiples by another variable gives that variable's values.

use rustc_hash::FxHashMap;

use crate::arith::lanes::{LANES, Residues};
use crate::arith::{Field, Random, vectorised};
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::ideal::groebner::{Images, ModularBasis, Mono, staircase};
use crate::poly::modular::{Modular, trim};

/// The normal form of a monomial.
#[derive(Clone, Copy)]
enum NormalForm {
    /// The standard monomial at this position.
    Standard(usize),
    /// The negated later terms of the polynomial at this position in [`Quotient::polys`].
    Reduced(usize),
}

/// The quotient ring, as far as it is the same for every prime.
pub struct Quotient {
    /// For the least variable times each standard monomial. The first of those is 1.
    multiples: Vec<NormalForm>,
    variables: Vec<NormalForm>,
    /// Each with the position of every later term among the standard monomials.
    polys: Vec<(usize, Vec<usize>)>,
}

/// The solutions modulo one prime.
pub struct Shape {
    pub field: Field,
    /// Monic, squarefree and of the quotient's degree.
    pub eliminant: Vec<u64>,
    /// Each variable as a polynomial in the least.
    pub variables: Vec<Vec<u64>>,
}

/// Why a prime gives no shape.
#[derive(Clone, Copy, PartialEq)]
pub enum Obstacle {
    /// Two solutions share their least variable, or the random form was unlucky.
    NotSeparated,
    MultipleSolution,
}

impl Quotient {
    /// The ideal must have dimension 0. The basis gains a stage.
    pub fn new(basis: &mut ModularBasis, budget: &Budget) -> Result<Self> {
        let width = basis.table.width();
        let standard = staircase::standard_monomials(&basis.leads(), width, budget)?;
        let mut times = |monomial: &[u32], variable: usize, exponent: u32| {
            let mut multiple = monomial.to_vec();
            multiple[variable] += exponent;
            basis.table.intern(&multiple)
        };
        let multiples: Vec<Mono> = standard.iter().map(|monomial| times(monomial, 0, 1)).collect();
        let variables: Vec<Mono> = (0..width).map(|variable| times(&standard[0], variable, 1)).collect();
        let positions: FxHashMap<Mono, usize> =
            standard.iter().map(|monomial| times(monomial, 0, 0)).zip(0..).collect();

        let mut others = [&multiples[..], &variables].concat();
        others.retain(|monomial| !positions.contains_key(monomial));
        others.sort_by(|&a, &b| basis.table.compare(a, b));
        others.dedup();
        let reduced = basis.reduced(&others, budget)?;
        let numbers: FxHashMap<Mono, usize> = others.into_iter().zip(0..).collect();
        let normal_form = |monomial: &Mono| match positions.get(monomial) {
            Some(&position) => NormalForm::Standard(position),
            None => NormalForm::Reduced(numbers[monomial]),
        };
        let with_positions = |poly: usize| (poly, basis.supports[poly][1..].iter().map(|m| positions[m]).collect());
        Ok(Self {
            multiples: multiples.iter().map(normal_form).collect(),
            variables: variables.iter().map(normal_form).collect(),
            polys: reduced.into_iter().map(with_positions).collect(),
        })
    }

    pub fn degree(&self) -> usize {
        self.multiples.len()
    }

    /// One result for each lucky prime.
    pub fn shapes(&self, images: &Images, budget: &Budget) -> Result<Vec<std::result::Result<Shape, Obstacle>>> {
        let sequences = self.sequences(images, budget)?;
        let in_lane = |lane: usize| {
            let elements = |sequence: &Vec<Residues>| sequence.iter().map(|&x| images.lanes.element(x, lane)).collect();
            let sequences: Vec<Vec<u64>> = sequences.iter().map(elements).collect();
            shape(&sequences, Modular { field: images.lanes.fields[lane], budget })
        };
        images.lucky_lanes().map(in_lane).collect()
    }

    /// The form on the powers of the least variable, to twice the degree, and then on each variable times those powers, to
    /// the degree.
    fn sequences(&self, images: &Images, budget: &Budget) -> Result<Vec<Vec<Residues>>> {
        let (lanes, degree) = (&images.lanes, self.degree());
        budget.reserve(self.polys.len().saturating_mul(degree), size_of::<Residues>())?;
        let mut rows = Vec::new();
        for (poly, positions) in &self.polys {
            budget.spend(3 * degree)?;
            let mut row = vec![[0; LANES]; positions.iter().max().map_or(0, |last| last + 1)];
            positions.iter().zip(&images.polys[*poly][1..]).for_each(|(&at, &value)| row[at] = lanes.neg(value));
            rows.push(row);
        }
        let mut random = Random::new(lanes.fields[0].prime);
        let mut form: Vec<Residues> = (0..degree).map(|_| [0; LANES].map(|_| random.below(1 << 27) as u32)).collect();
        let (mut sequences, mut reduced) = (vec![Vec::new(); 1 + self.variables.len()], vec![[0; LANES]; rows.len()]);
        for step in 0..2 * degree {
            budget.spend((rows.len() + 5) * degree)?;
            vectorised(
                #[inline(always)]
                || {
                    for (value, row) in reduced.iter_mut().zip(&rows) {
                        *value = lanes.dot(row, &form);
                    }
                },
            );
            let value = |normal_form: &NormalForm| match *normal_form {
                NormalForm::Standard(position) => form[position],
                NormalForm::Reduced(row) => reduced[row],
            };
            sequences[0].push(form[0]);
            if step < degree {
                sequences[1..].iter_mut().zip(&self.variables).for_each(|(sequence, own)| sequence.push(value(own)));
            }
            form = self.multiples.iter().map(value).collect();
        }
        Ok(sequences)
    }
}

fn shape(sequences: &[Vec<u64>], ring: Modular) -> Result<std::result::Result<Shape, Obstacle>> {
    let eliminant = ring.recurrence(&sequences[0])?;
    let degree = eliminant.len() - 1;
    if degree > 0 && !ring.is_squarefree(&eliminant)? {
        return Ok(Err(Obstacle::MultipleSolution));
    }
    if 2 * degree < sequences[0].len() {
        return Ok(Err(Obstacle::NotSeparated));
    }
    // The sequence is that of this polynomial over the eliminant, at infinity.
    let numerator = |sequence: &[u64]| {
        ring.budget.spend(degree * degree / 2)?;
        let mut poly: Vec<u64> = (1..=degree).map(|start| ring.field.dot(&eliminant[start..], sequence)).collect();
        trim(&mut poly);
        Ok::<_, crate::error::Error>(poly)
    };
    let Some(inverse) = ring.inverse_mod(&numerator(&sequences[0])?, &eliminant)? else {
        return Ok(Err(Obstacle::NotSeparated));
    };
    let variables = sequences[1..].iter().map(|sequence| ring.mul_mod(&numerator(sequence)?, &inverse, &eliminant));
    Ok(Ok(Shape { field: ring.field, variables: variables.collect::<Result<_>>()?, eliminant }))
}
