//! Making each engine of the table a rival that gives a job's answer.

use std::marker::PhantomData;
use std::sync::Arc;

use super::table::{Engine, engines_for};
use crate::answers::{Model, Tower};
use crate::arith::Random;
use crate::budget::Budget;
use crate::engines::coefficients::Generic;
use crate::engines::covering::{Equations, Instance, order_above};
use crate::engines::ideals::{Square, Stage};
use crate::engines::refutation::Refutation;
use crate::engines::signs::{Homogeneous, SIGNS};
use crate::engines::virtual_substitution::{Cases, Elimination, Reach};
use crate::engines::{cases, descent};
use crate::error::Result;
use crate::formula::{Block, Circuit, Expr, Goal, Heuristic};
use crate::jobs::{Eliminate, Job, Kind, Solve, Solver};
use crate::scheduler::{Results, Rival, Run, Share, Terms, Try, solve_each};
use crate::thresholds::{MAX_DESCENT_VARIABLES, MAX_SHUFFLES, PROPAGATION_FUEL, SQUARE_SYSTEM_BONUS};

/// The first gives the favourite's order.
const HEURISTICS: [Heuristic; 5] =
    [Heuristic::Constraints, Heuristic::Brown, Heuristic::DegreeSum, Heuristic::Declared, Heuristic::Reversed];

/// What the favourite began with.
pub struct Start {
    pub goal: Arc<Goal>,
    /// The goal as it was before substitution, if no other pass has changed it.
    pub unsubstituted: Option<Goal>,
    pub order: Vec<usize>,
    pub square: Option<Square>,
    /// The store of a favourite that has left.
    pub legacy: Option<Tower>,
}

pub struct Rivals<J, S> {
    job: J,
    /// After interval propagation.
    goal: Arc<Goal>,
    unsubstituted: Option<Goal>,
    /// Those of the heuristics, as far as they differ. The first is like the favourite's.
    orders: Vec<Vec<usize>>,
    has_favourite: bool,
    square: Option<Square>,
    solver: PhantomData<S>,
}

impl<J: Job, S: Solver> Rivals<J, S> {
    pub fn of(job: J, start: Start, budget: &Budget) -> Result<Vec<Rival<J::Answer>>> {
        let Start { goal, mut unsubstituted, order: first_order, square, legacy } = start;
        let (mut goal, base, has_favourite) = (Goal::clone(&goal), job.base(), !matches!(job.terms(), Terms::Leaves));
        if let Some(stated) = unsubstituted.as_mut().filter(|_| job.kind() == Kind::Eliminate) {
            budget.attempt(PROPAGATION_FUEL, || stated.circuit.propagate(budget))?;
        }
        let is_changed = budget.attempt(PROPAGATION_FUEL, || goal.circuit.propagate(budget))? == Some(true);
        let (mut unordered, mut orders) = (goal.clone(), Vec::new());
        if has_favourite {
            // Bound variables never show in cells, so only their blocks constrain them.
            unordered.recast(goal.bound(), |_, role| role.precedence = 0);
            unordered.free.clone_from(&goal.free);
            orders.push(first_order.clone());
        }
        for heuristic in HEURISTICS {
            let order = order_above(&base, &unordered, heuristic, budget)?;
            if !orders.contains(&order) {
                orders.push(order);
            }
        }
        let this =
            Self { job, goal: Arc::new(goal), unsubstituted, orders, has_favourite, square, solver: PhantomData };
        let mut rivals = Vec::new();
        for (engine, share) in engines_for(this.job.kind()) {
            let last_round = if has_favourite { engine.last_round() } else { u64::MAX };
            let rival = |run, order: &[usize]| {
                let mut rival = Rival::new(engine.name(), this.adjusted(engine, share), run);
                (rival.last_round, rival.note.order) = (last_round, this.goal.sources(order));
                rival.is_complete = engine == Engine::OtherOrders;
                rival
            };
            if engine == Engine::OtherOrders {
                let orders = &this.orders[usize::from(has_favourite && !is_changed)..];
                rivals.extend(
                    orders.iter().map(|order| {
                        rival(this.in_order(order, legacy.clone().filter(|_| *order == first_order)), order)
                    }),
                );
            } else if let Some(run) = this.engine(engine, budget)? {
                rivals.push(rival(run, &[]));
            }
        }
        Ok(rivals)
    }

    /// Ideals gain most where there are enough equations for finitely many solutions.
    fn adjusted(&self, engine: Engine, share: Share) -> Share {
        match share {
            Share::Pooled(share) if engine == Engine::Ideals && self.goal.is_square_system() => {
                Share::Pooled(SQUARE_SYSTEM_BONUS * share)
            }
            share => share,
        }
    }

    /// `None` if it plainly does not apply.
    fn engine(&self, engine: Engine, budget: &Budget) -> Result<Option<Run<J::Answer>>> {
        let goal = self.goal.clone();
        let is_existential = goal.free.is_empty() && goal.prefix() == [Block::SOUGHT];
        Ok(match engine {
            Engine::OtherOrders => None,
            Engine::RandomOrders => Some(self.in_random_orders()),
            Engine::Ideals => Some(self.by_ideals()),
            Engine::Refutation => Some(self.by_refutation()),
            Engine::VirtualSubstitution => self.by_virtual_substitution(Reach::All),
            Engine::LinearSubstitution => self.by_virtual_substitution(Reach::Gentle),
            Engine::Elimination if goal.bound().is_empty() => None,
            Engine::Elimination => Some(self.by_elimination()),
            Engine::Coefficients if goal.bound().is_empty() => None,
            Engine::Coefficients => Generic::of(&goal, budget)?.map(|generic| {
                self.by_equivalent(Box::new(move |_, budget| {
                    let equivalent = S::run(&Eliminate::Whole, generic.goal.clone(), budget)?;
                    generic.put_back(&equivalent, budget).map(Try::Done)
                }))
            }),
            Engine::Image => self.job.restated(&goal, budget)?.map(|(job, image)| -> Run<_> {
                Box::new(move |_, budget| S::run(&job, image.clone(), budget).map(Try::Done))
            }),
            Engine::Signs if self.job.wants_values() => {
                Homogeneous::in_block(&goal, Block::SOUGHT, budget)?.map(|own| self.solve_by_signs(own))
            }
            Engine::Signs => Homogeneous::for_elimination(&goal, budget)?.map(|own| self.eliminate_by_signs(own)),
            Engine::Descent if is_existential && goal.bound().len() <= MAX_DESCENT_VARIABLES => {
                let mut random = Random::new(0);
                Some(self.by_verdict(Box::new(move |fuel, budget| {
                    Ok(Try::Done(Some(descent::search(&goal, &mut random, fuel, budget)?)))
                })))
            }
            Engine::LinearCases | Engine::QuadraticCases if is_existential => {
                let mut known =
                    Cases::new(if engine == Engine::LinearCases { Reach::Linear } else { Reach::Quadratic });
                Some(self.by_verdict(Box::new(move |fuel, budget| cases::search(&mut known, &goal, fuel, budget))))
            }
            Engine::Descent | Engine::LinearCases | Engine::QuadraticCases => None,
        })
    }

    fn instance(&self, order: &[usize], equations: Equations) -> Instance {
        Instance::new(self.goal.clone(), &self.job.base(), order.to_vec(), equations)
    }

    fn in_order(&self, order: &[usize], legacy: Option<Tower>) -> Run<J::Answer> {
        let square = self.square.clone();
        let equations = if square.is_some() { Equations::RESULTANTS } else { Equations::InTurn };
        let (job, mut instance, has_favourite) =
            (self.job.clone(), self.instance(order, equations), self.has_favourite);
        if let Some(legacy) = legacy {
            instance = instance.inheriting(legacy);
        }
        Box::new(move |fuel, budget| {
            if square.as_ref().is_some_and(|square| square.stage() == Stage::Solving) {
                return Ok(Try::OutOfFuel);
            }
            if !has_favourite {
                instance.equations = Equations::within(fuel);
            }
            job.by_covering(&instance, budget).map(Try::Done)
        })
    }

    /// New orders in each round, one more each time.
    fn in_random_orders(&self) -> Run<J::Answer> {
        let (job, goal, known, mut rounds) = (self.job.clone(), self.goal.clone(), self.orders.clone(), 0..);
        Box::new(move |fuel, budget| {
            let (round, mut tried, fuel) = (rounds.next().unwrap_or(0), known.clone(), fuel / MAX_SHUFFLES);
            for index in 0..MAX_SHUFFLES.min(round) {
                let order = order_above(&job.base(), &goal, Heuristic::Shuffled(MAX_SHUFFLES * round + index), budget)?;
                if tried.contains(&order) {
                    continue;
                }
                let instance = Instance::new(goal.clone(), &job.base(), order, Equations::within(fuel));
                if let Some(answer) = budget.attempt(fuel, || job.by_covering(&instance, budget))? {
                    return Ok(Try::Done(answer));
                }
                tried.push(instance.order);
            }
            Ok(Try::OutOfFuel)
        })
    }

    /// Ideals hardly depend on the order.
    fn by_ideals(&self) -> Run<J::Answer> {
        let (job, mut instance) = (self.job.clone(), self.instance(&self.orders[0], Equations::InTurn));
        Box::new(move |fuel, budget| {
            if !instance.has_system(fuel, budget)? {
                // If the fuel has run out, this says so.
                return budget.poll().map(|()| Try::NotApplicable);
            }
            instance.equations = Equations::Systems(fuel);
            job.by_covering(&instance, budget).map(Try::Done)
        })
    }

    fn by_refutation(&self) -> Run<J::Answer> {
        let (job, goal, order) = (self.job.clone(), self.goal.clone(), self.orders[0].clone());
        let (mut refutation, square) = (None, self.square.clone());
        Box::new(move |fuel, budget| {
            // A search of the whole would solve the same system again, so then only subsets are tried.
            let fuel = if square.as_ref().is_some_and(|square| square.stage() == Stage::Solving) { 0 } else { fuel };
            let refutation = match &mut refutation {
                Some(refutation) => refutation,
                None => refutation.insert(Refutation::new(&goal, job.kind() != Kind::Solve, budget)?),
            };
            let decide = |goal, budget: &Budget| Ok(S::run(&Solve::default(), goal, budget)?.is_some());
            refutation.run(fuel, &decide, budget)?.and_then(|truth| {
                let constant = Arc::new(goal.with_circuit(Circuit::of_constant(truth)));
                let instance = Instance::new(constant, &job.base(), order.clone(), Equations::RESULTANTS);
                job.by_covering(&instance, budget).map(Try::Done)
            })
        })
    }

    fn by_verdict(&self, mut search: Run<Option<Model>>) -> Run<J::Answer> {
        let job = self.job.clone();
        Box::new(move |fuel, budget| {
            search(fuel, budget)?.and_then(|verdict| Ok(Try::if_applicable(job.by_verdict(verdict))))
        })
    }

    /// A try that ran out of fuel leaves the cases that it has finished for the next.
    fn eliminate_by_signs(&self, homogeneous: Homogeneous) -> Run<J::Answer> {
        let (goal, mut equivalents) = (self.goal.clone(), Vec::new());
        self.by_equivalent(Box::new(move |_, budget| {
            while let Some(&sign) = SIGNS.get(equivalents.len()) {
                equivalents.push(S::run(&Eliminate::Whole, homogeneous.case(&goal, sign, budget)?.0, budget)?);
            }
            homogeneous.joined(&goal, &equivalents, budget).map(Try::Done)
        }))
    }

    fn solve_by_signs(&self, homogeneous: Homogeneous) -> Run<J::Answer> {
        let (solve, goal) = (Solve { base: self.job.base() }, self.goal.clone());
        self.by_verdict(Box::new(move |_, budget| {
            let with_sign = |number: usize| {
                let (case, way_back) = homogeneous.case(&goal, SIGNS[number], budget)?;
                solve.carry_back(S::run(&solve, case, budget)?, &way_back, budget)
            };
            Ok(Try::Done(match solve_each(SIGNS.len(), with_sign, Option::is_some, budget)? {
                Results::Decisive(witness) => witness,
                Results::All(_) => None,
            }))
        }))
    }

    /// An equivalent that has been found is kept while the job on it runs out of fuel.
    fn by_equivalent(&self, mut eliminate: Run<Expr>) -> Run<J::Answer> {
        let (job, goal, mut found) = (self.job.clone(), self.goal.clone(), None);
        Box::new(move |fuel, budget| {
            let equivalent = found.take().map_or_else(|| eliminate(fuel, budget), |known| Ok(Try::Done(known)))?;
            equivalent
                .and_then(|equivalent| job.by_equivalent::<S>(&goal, found.insert(equivalent), budget).map(Try::Done))
        })
    }

    /// Sign conditions need no order, so they may be found in one that is cheaper than the job's.
    fn by_elimination(&self) -> Run<J::Answer> {
        let mut unordered = Goal::clone(&self.goal);
        unordered.recast(self.goal.free.clone(), |_, role| role.precedence = 0);
        unordered.is_open = false;
        self.by_equivalent(Box::new(move |_, budget| {
            S::run(&Eliminate::Whole, unordered.clone(), budget).map(Try::Done)
        }))
    }

    fn by_virtual_substitution(&self, reach: Reach) -> Option<Run<J::Answer>> {
        let mut goal = Goal::clone(&self.goal);
        if self.job.wants_values() {
            let is_sought = |&variable: &usize| self.goal.block(variable) == Block::SOUGHT;
            goal.recast(self.goal.bound().into_iter().filter(is_sought), |_, role| role.block = Block::FREE);
            if goal.bound().is_empty() {
                return None;
            }
        } else if let Some(stated) = &self.unsubstituted {
            // It chooses its substitutions with an eye to the cases that follow.
            goal = stated.clone();
        }
        // Bound variables come after the free ones, in any order.
        let precedence =
            goal.roles().iter().map(|role| if role.block == Block::FREE { role.precedence } else { usize::MAX });
        let (precedence, mut elimination) = (Vec::from_iter(precedence), Elimination::new(reach));
        Some(self.by_equivalent(Box::new(move |_, budget| {
            let decompose = |rest: &Expr, budget: &Budget| {
                S::run(&Eliminate::Residue, Goal::new(rest, &precedence, budget)?, budget)
            };
            elimination.run(&goal, &decompose, budget).map(Try::if_applicable)
        })))
    }
}
