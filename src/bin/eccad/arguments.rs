//! The command line.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{Args, Parser, Subcommand, ValueEnum};
use eccad::{Interval, Method, Options, Syntax};

use crate::values::{file_to_write, interval, seconds, size, window, work};

/// Exact cylindrical algebraic decomposition, solving, quantifier elimination and optimisation over the reals.
#[derive(Parser)]
#[command(
    name = "eccad",
    version,
    after_help = "Exit status: 0 an answer, 1 bad input, 2 wrong usage, 3 stopped by a limit, 4 not well-oriented."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Job(Box<Job>),
    /// Make one decomposition of saved parts, and print its number of cells at each level
    Join {
        /// Saved by `cells --interval` or `cells --allowance`, in any order
        #[arg(required = true, value_name = "PART")]
        parts: Vec<PathBuf>,
        /// The file to write
        #[arg(long, value_name = "OUT", value_parser = file_to_write)]
        save: PathBuf,
        #[command(flatten)]
        limits: Limits,
    },
}

#[derive(Subcommand)]
pub enum Job {
    /// Decompose the space of the free variables, and list the true cells
    Cells {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        method: MethodArguments,
        #[command(flatten)]
        part: Box<PartArguments>,
        /// Also save the decomposition, as input for cells, components, plot, qe and join
        #[arg(long, value_name = "OUT", value_parser = file_to_write, conflicts_with = "candidates")]
        save: Option<PathBuf>,
        /// Print only the number of cells at each level
        #[arg(long, group = "form")]
        count: bool,
        /// Print every cell as JSON
        #[arg(long, group = "form")]
        json: bool,
        /// With --json, print only the true cells
        #[arg(long, requires = "json")]
        only_true: bool,
        /// Also list the projection factors and where they came from
        #[arg(long, group = "form")]
        factors: bool,
        /// Print only the constraints that --ec could declare
        #[arg(long, group = "form")]
        candidates: bool,
    },
    /// Decide whether the formula has a solution, or run an SMT-LIB script; from a pipe, command by command
    Solve {
        #[command(flatten)]
        common: Common,
    },
    /// Eliminate the quantifiers, or simplify a formula that has none
    Qe {
        #[command(flatten)]
        common: Common,
        /// The notation of the answer
        #[arg(long, value_enum, default_value_t = Format::Infix)]
        format: Format,
    },
    /// Solve for each variable in turn, as in `-1 < x < 1 and y > sqrt(1 - x^2)`
    Reduce {
        #[command(flatten)]
        common: Common,
        /// Keep only the cells of full dimension, which are the limits of a multiple integral
        #[arg(long)]
        open: bool,
    },
    /// Find the infimum of a term where the formula holds, and a point that attains it
    Minimize(Goal),
    /// Find the supremum of a term where the formula holds, and a point that attains it
    Maximize(Goal),
    /// List the connected components of the set where the formula holds
    Components {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        method: MethodArguments,
        #[command(flatten)]
        shape: ShapeArguments,
    },
    /// Draw a decomposition in one or two variables as SVG
    Plot {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        method: MethodArguments,
        /// The file to write; `-` is standard output
        #[arg(long, short, value_name = "PICTURE.svg")]
        output: PathBuf,
        /// The part to show, as XMIN,XMAX,YMIN,YMAX or XMIN,XMAX
        #[arg(long, value_parser = window, allow_hyphen_values = true)]
        window: Option<[(f64, f64); 2]>,
        /// Give each connected component its own colour
        #[arg(long)]
        components: bool,
    },
}

#[derive(Args)]
pub struct Common {
    /// Infix, QEPCAD or SMT-LIB 2 input, or a saved decomposition; `-` is standard input
    #[arg(required_unless_present = "formula")]
    pub file: Option<PathBuf>,
    /// The input itself, in place of a file
    #[arg(short = 'e', long, conflicts_with = "file", allow_hyphen_values = true)]
    pub formula: Option<String>,
    /// Variables, lowest first, as `x,y,z`; `x+y,z` leaves x and y to the heuristic, and `auto` all
    #[arg(long)]
    pub order: Option<String>,
    /// A formula in the free variables; the answer need be right only where it holds. May be repeated
    #[arg(long = "assume", value_name = "FORMULA", allow_hyphen_values = true)]
    pub assumptions: Vec<String>,
    /// Refuse input that may be misread, instead of warning of it
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
pub struct Limits {
    /// Threads to use; 0 is one for each core
    #[arg(long, default_value_t = 0, value_name = "N")]
    threads: usize,
    /// Stop after this many seconds; a script from a pipe has them for each command
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Stop at this much memory, in megabytes or with a suffix K, M or G
    #[arg(long, alias = "memory-limit", value_name = "SIZE", value_parser = size)]
    memory: Option<usize>,
    /// Stop after building this many cells
    #[arg(long, value_name = "N")]
    max_cells: Option<u64>,
    /// Stop after this much work, of which 1e9 takes about a second; uses one thread
    #[arg(long, value_name = "WORK", value_parser = work)]
    max_work: Option<u64>,
    /// Print the time taken, without start-up, on standard error
    #[arg(long)]
    pub time: bool,
    /// Print the passes and engines that ran, with their work, on standard error
    #[arg(long)]
    pub stats: bool,
}

#[derive(Args)]
pub struct PartArguments {
    /// Decompose only where LOW <= the lowest variable < HIGH; each is a rational, `-inf` or `inf`
    #[arg(long, value_name = "LOW,HIGH", value_parser = interval, allow_hyphen_values = true, conflicts_with = "candidates")]
    pub interval: Option<Interval>,
    /// Stop after about this much work, and list the intervals left undone
    #[arg(long, value_name = "WORK", value_parser = work, conflicts_with = "candidates")]
    pub allowance: Option<u64>,
    /// The saved part that left this interval undone; its projections are not done again
    #[arg(long, value_name = "PART", requires = "interval")]
    pub reuse: Option<PathBuf>,
}

impl PartArguments {
    pub fn are_given(&self) -> bool {
        self.interval.is_some() || self.allowance.is_some()
    }
}

#[derive(Args)]
pub struct Goal {
    #[command(flatten)]
    common: Common,
    /// The term to optimise, in infix
    #[arg(long, value_name = "TERM", allow_hyphen_values = true)]
    pub objective: String,
    /// Print the answer as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct ShapeArguments {
    /// Print only their number
    #[arg(long, group = "form")]
    pub count: bool,
    /// Print them as JSON
    #[arg(long, group = "form")]
    pub json: bool,
    /// Print only the number of the one that holds this point, given as `x = 1, y = sqrt(2)`, or `none`
    #[arg(long, group = "form")]
    pub point: Option<String>,
    /// With --point, print a chain of adjacent cells from there to this point, or `none`
    #[arg(long, requires = "point", value_name = "POINT")]
    pub to: Option<String>,
    /// Print each true cell with the others that meet its closure
    #[arg(long, group = "form")]
    pub adjacency: bool,
    /// Print the closure of the set
    #[arg(long, group = "form")]
    pub closure: bool,
    /// Print the interior of the set
    #[arg(long, group = "form")]
    pub interior: bool,
    /// Print the boundary of the set
    #[arg(long, group = "form")]
    pub boundary: bool,
}

#[derive(Args)]
pub struct MethodArguments {
    /// How to decompose
    #[arg(long, value_enum, default_value_t = MethodName::Auto)]
    method: MethodName,
    /// Declare that this polynomial is zero wherever the formula holds; may be repeated
    #[arg(long = "ec", value_name = "POLY", allow_hyphen_values = true)]
    constraints: Vec<String>,
    /// Conjoin the declared constraints to the formula, instead of checking them
    #[arg(long)]
    assume_ecs: bool,
    /// With --method ec, also lift over cells on which a constraint fails
    #[arg(long)]
    lift_false_cells: bool,
}

impl MethodArguments {
    pub fn are_default(&self) -> bool {
        matches!(self.method, MethodName::Auto) && self.constraints.is_empty()
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    /// Truth-invariant, by whichever method is best
    Auto,
    /// Algorithm 1 of England, Bradford and Davenport; may end as not well-oriented
    Ec,
    /// Sign-invariant for every polynomial
    Sign,
    /// Truth-invariant by local projection
    Local,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Infix,
    Smtlib,
    Qepcad,
}

impl From<Format> for Syntax {
    fn from(format: Format) -> Self {
        match format {
            Format::Infix => Self::Infix,
            Format::Smtlib => Self::SmtLib,
            Format::Qepcad => Self::Qepcad,
        }
    }
}

impl MethodArguments {
    pub fn method(&self) -> Method {
        match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::Ec => Method::Ec,
            MethodName::Sign => Method::Sign,
            MethodName::Local => Method::Local,
        }
    }

    pub fn concern_constraints(&self) -> bool {
        !self.constraints.is_empty() || self.assume_ecs || self.lift_false_cells
    }
}

impl Common {
    /// The blocks of `--order`, of which `auto` has none.
    pub fn blocks(&self) -> Option<Vec<Vec<String>>> {
        let order = self.order.as_deref()?;
        let block = |text: &str| text.split('+').map(|name| name.trim().trim_matches('|').to_owned()).collect();
        Some(order.split(',').filter(|text| order != "auto" && !text.trim().is_empty()).map(block).collect())
    }
}

impl Limits {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.threads(self.threads).memory_limit(self.memory).cell_limit(self.max_cells).work_limit(self.max_work);
        options.deadline(self.timeout.and_then(|timeout| Instant::now().checked_add(timeout)));
        options
    }
}

impl Job {
    pub fn common(&self) -> &Common {
        match self {
            Self::Cells { common, .. }
            | Self::Solve { common }
            | Self::Qe { common, .. }
            | Self::Reduce { common, .. }
            | Self::Components { common, .. }
            | Self::Plot { common, .. } => common,
            Self::Minimize(goal) | Self::Maximize(goal) => &goal.common,
        }
    }

    pub fn method(&self) -> Option<&MethodArguments> {
        match self {
            Self::Cells { method, .. } | Self::Components { method, .. } | Self::Plot { method, .. } => Some(method),
            _ => None,
        }
    }

    /// The file that it writes.
    pub fn target(&self) -> Option<&Path> {
        match self {
            Self::Cells { save, .. } => save.as_deref(),
            Self::Plot { output, .. } if output.as_os_str() != "-" => Some(output),
            _ => None,
        }
    }

    pub fn options(&self) -> Options {
        let mut options = self.common().limits.options();
        options.strict(self.common().strict);
        if let Some(blocks) = self.common().blocks() {
            options.order(blocks);
        }
        if let Some(method) = self.method() {
            options
                .method(method.method())
                .assume_constraints(method.assume_ecs)
                .lift_false_cells(method.lift_false_cells);
            method.constraints.iter().fold(&mut options, |options, constraint| options.constraint(constraint));
        }
        options
    }
}
