//! The tests that start other programs: the command, and those in C and C++.

mod c_programs;
mod command;
