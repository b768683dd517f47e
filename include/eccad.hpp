// eccad for C++17: values that own their handles, operators, ranges and exceptions.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Each member does what the C function of the like name in eccad.h does, and throws eccad::Error where that fails.
// All types but Options and Session are cheap to copy, and of those only Cancel and Statistics change. Every result,
// range and iterator keeps alive what it needs. Only get() lends: it gives the C handle, which the value still owns.
#ifndef ECCAD_HPP
#define ECCAD_HPP

#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "eccad.h"

namespace eccad {

class Error : public std::runtime_error {
public:
    Error(eccad_status status, const char *message, eccad_limit limit = ECCAD_LIMIT_NONE, size_t line = 0,
          size_t column = 0)
        : std::runtime_error(message ? message : ""), status_(status), limit_(limit), line_(line), column_(column) {}
    eccad_status status() const noexcept { return status_; }
    eccad_limit limit() const noexcept { return limit_; }
    // The place of a fault in text, in characters from 1; otherwise 0.
    size_t line() const noexcept { return line_; }
    size_t column() const noexcept { return column_; }

private:
    eccad_status status_;
    eccad_limit limit_;
    size_t line_, column_;
};

namespace detail {

// An exception from a callback waits here while the library returns.
inline thread_local std::exception_ptr pending;

template <class Body> int shield(Body body) noexcept {
    try {
        return body() ? 0 : 1;
    } catch (...) {
        pending = std::current_exception();
        return 1;
    }
}

inline void check(eccad_status status) {
    if (status == ECCAD_OK) return;
    if (pending) std::rethrow_exception(std::exchange(pending, nullptr));
    size_t line, column;
    eccad_last_error_place(&line, &column);
    throw Error(status, eccad_last_error(), eccad_limit(eccad_last_error_limit()), line, column);
}

template <class T> using if_integer = std::enable_if_t<std::is_integral_v<T>, int>;
template <class T, class Target>
using if_string = std::enable_if_t<std::is_class_v<T> && std::is_convertible_v<const T &, Target>, int>;

inline const char *not_null(const char *text) {
    if (!text) throw Error(ECCAD_BAD_INPUT, "expected text, found NULL");
    return text;
}

// A parameter that C reads up to its first NUL. It takes what a std::string takes, and refuses NULL and NUL.
class Text {
public:
    Text(const char *text) : text_(not_null(text)) {}
    Text(const char *text, size_t length) : Text(std::string(not_null(text), length)) {}
    template <class T, if_string<T, std::string> = 0> Text(const T &text) : text_(text) {
        size_t nul = text_.find('\0');
        if (nul == std::string::npos) return;
        throw Error(ECCAD_BAD_INPUT, ("the text has a NUL character at byte " + std::to_string(nul + 1)).c_str());
    }
    const char *c_str() const noexcept { return text_.c_str(); }

private:
    std::string text_;
};

// A parameter that goes to C with its length. It takes what a std::string_view takes, and refuses NULL.
class Bytes : public std::string_view {
public:
    Bytes(const char *text) : std::string_view(not_null(text)) {}
    Bytes(const char *bytes, size_t length) : std::string_view(length ? not_null(bytes) : bytes, length) {}
    template <class T, if_string<T, std::string_view> = 0> Bytes(const T &bytes) : std::string_view(bytes) {}
};

// Calls a function whose last parameter is its output.
template <class Out, class Function, class... In> Out call(Function function, In... inputs) {
    Out output{};
    check(function(inputs..., &output));
    return output;
}

template <class Value, class Function, class... In> Value make(Function function, In... inputs) {
    return Value(call<typename Value::handle_type *>(function, inputs...));
}

template <class Function, class... In> std::string text(Function function, In... inputs) {
    return std::unique_ptr<char, void (*)(char *)>(call<char *>(function, inputs...), eccad_text_free).get();
}

inline int write(void *stream, const char *bytes, size_t length) {
    return shield([&] { return static_cast<std::ostream *>(stream)->write(bytes, std::streamsize(length)).good(); });
}

template <class T, void (*Free)(T *)> class Handle {
public:
    using handle_type = T;
    // Takes ownership.
    explicit Handle(T *handle) : handle_(handle, Free) {}
    const T *get() const noexcept { return handle_.get(); }

private:
    std::shared_ptr<T> handle_;
};

template <class Value> auto handles(const std::vector<Value> &values) {
    std::vector<const typename Value::handle_type *> all;
    for (const Value &value : values) all.push_back(value.get());
    return all;
}

inline std::vector<Text> texts(const std::vector<std::string> &names) { return {names.begin(), names.end()}; }

template <class Texts> std::vector<const char *> c_strings(const Texts &names) {
    std::vector<const char *> all;
    for (const Text &name : names) all.push_back(name.c_str());
    return all;
}

} // namespace detail

// Items that are made on demand, for range-for.
template <class T> class Range {
    using Item = std::function<T(size_t)>;

public:
    class iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using value_type = T;
        using difference_type = std::ptrdiff_t;
        using pointer = void;
        using reference = T;
        iterator(const Range *range, size_t position) : item_(range->item_), position_(position) {}
        // Copies stand in for moves, so that no iterator or range is ever left without its items.
        iterator(const iterator &) = default;
        iterator &operator=(const iterator &) = default;
        T operator*() const { return (*item_)(position_); }
        iterator &operator++() { return ++position_, *this; }
        iterator operator++(int) {
            iterator before = *this;
            ++position_;
            return before;
        }
        bool operator==(const iterator &other) const { return position_ == other.position_; }
        bool operator!=(const iterator &other) const { return position_ != other.position_; }

    private:
        std::shared_ptr<const Item> item_;
        size_t position_;
    };

    Range(size_t size, std::function<T(size_t)> item) : size_(size), item_(std::make_shared<Item>(std::move(item))) {}
    Range(const Range &) = default;
    Range &operator=(const Range &) = default;
    size_t size() const noexcept { return size_; }
    T operator[](size_t position) const { return (*item_)(position); }
    iterator begin() const { return {this, 0}; }
    iterator end() const { return {this, size_}; }

private:
    size_t size_;
    std::shared_ptr<const Item> item_;
};

class Poly;

class Cancel : public detail::Handle<eccad_cancel, eccad_cancel_free> {
public:
    Cancel() : Handle(detail::call<eccad_cancel *>(eccad_cancel_new)) {}
    void request() const noexcept { eccad_cancel_request(get()); }
    void reset() const noexcept { eccad_cancel_reset(get()); }
};

// What one pass or engine has done, summed over its runs. Later versions may add members at the end.
struct Step {
    std::string name;
    bool is_engine;
    std::uint64_t runs, successes, work;
    // Names of variables, lowest first.
    std::vector<std::string> order;
};

// Copies share the record.
class Statistics : public detail::Handle<eccad_statistics, eccad_statistics_free> {
public:
    Statistics() : Handle(detail::call<eccad_statistics *>(eccad_statistics_new)) {}
    std::vector<Step> steps() const {
        auto list = detail::make<detail::Handle<eccad_steps, eccad_steps_free>>(eccad_statistics_steps, get());
        std::vector<Step> all(detail::call<size_t>(eccad_steps_count, list.get()));
        for (size_t i = 0; i < all.size(); ++i) all[i] = step(list.get(), i);
        return all;
    }
    void clear() const noexcept { eccad_statistics_clear(get()); }
    std::string str() const { return detail::text(eccad_statistics_to_text, get()); }

private:
    static Step step(const eccad_steps *list, size_t i) {
        std::vector<std::string> order(detail::call<size_t>(eccad_step_level_count, list, i));
        for (size_t level = 0; level < order.size(); ++level)
            order[level] = detail::call<const char *>(eccad_step_variable_name, list, i, level);
        return {detail::call<const char *>(eccad_step_name, list, i),
                detail::call<int>(eccad_step_is_engine, list, i) != 0,
                detail::call<std::uint64_t>(eccad_step_runs, list, i),
                detail::call<std::uint64_t>(eccad_step_successes, list, i),
                detail::call<std::uint64_t>(eccad_step_work, list, i),
                std::move(order)};
    }
};

// Can be moved but not copied.
class Options {
public:
    // Stops the call by returning false or by throwing.
    using Progress = std::function<bool(eccad_phase phase, std::uint64_t cells, double seconds)>;

    // It must not throw.
    using Warnings = std::function<void(const char *warning)>;

    const eccad_options *get() const noexcept { return handle_.get(); }
    Options &method(eccad_method method) & { return set(eccad_options_set_method, method); }
    Options &order(const std::vector<std::string> &names) & { return set_order(detail::texts(names), nullptr); }
    Options &order(std::initializer_list<detail::Text> names) & { return set_order(names, nullptr); }
    Options &blocks(const std::vector<std::vector<std::string>> &blocks) & { return set_blocks(blocks); }
    Options &blocks(std::initializer_list<std::initializer_list<detail::Text>> blocks) & { return set_blocks(blocks); }
    Options &automatic_order() & { return set_order({}, nullptr); }
    Options &constraint(const Poly &poly) &;
    Options &clear_constraints() & { return set(eccad_options_clear_constraints); }
    Options &assume_constraints(bool assume = true) & { return set(eccad_options_set_assume_constraints, assume); }
    Options &lift_false_cells(bool lift = true) & { return set(eccad_options_set_lift_false_cells, lift); }
    Options &strict(bool is_strict = true) & { return set(eccad_options_set_strict, is_strict); }
    Options &threads(size_t count) & { return set(eccad_options_set_threads, count); }
    Options &time_limit(double seconds) & { return set(eccad_options_set_time_limit, seconds); }
    Options &memory_limit(size_t bytes) & { return set(eccad_options_set_memory_limit, bytes); }
    Options &cell_limit(std::uint64_t cells) & { return set(eccad_options_set_cell_limit, cells); }
    Options &work_limit(std::uint64_t work) & { return set(eccad_options_set_work_limit, work); }
    Options &cancel(const Cancel &cancel) & { return set(eccad_options_set_cancel, cancel.get()); }
    Options &statistics(const Statistics &record) & { return set(eccad_options_set_statistics, record.get()); }
    Options &progress(Progress progress) & {
        auto kept = std::make_unique<Progress>(std::move(progress));
        set(eccad_options_set_progress, *kept ? report : nullptr, kept.get());
        progress_ = std::move(kept);
        return *this;
    }

    Options &warnings(Warnings warnings) & {
        auto kept = std::make_unique<Warnings>(std::move(warnings));
        set(eccad_options_set_warnings, *kept ? warn : nullptr, kept.get());
        warnings_ = std::move(kept);
        return *this;
    }

    // On a temporary each setter returns a value, since a reference would outlive it.
    Options method(eccad_method value) && { return std::move(method(value)); }
    Options order(const std::vector<std::string> &names) && { return std::move(order(names)); }
    Options order(std::initializer_list<detail::Text> names) && { return std::move(order(names)); }
    Options blocks(const std::vector<std::vector<std::string>> &names) && { return std::move(blocks(names)); }
    Options blocks(std::initializer_list<std::initializer_list<detail::Text>> names) && {
        return std::move(blocks(names));
    }
    Options automatic_order() && { return std::move(automatic_order()); }
    Options constraint(const Poly &poly) && { return std::move(constraint(poly)); }
    Options clear_constraints() && { return std::move(clear_constraints()); }
    Options assume_constraints(bool assume = true) && { return std::move(assume_constraints(assume)); }
    Options lift_false_cells(bool lift = true) && { return std::move(lift_false_cells(lift)); }
    Options strict(bool is_strict = true) && { return std::move(strict(is_strict)); }
    Options threads(size_t count) && { return std::move(threads(count)); }
    Options time_limit(double seconds) && { return std::move(time_limit(seconds)); }
    Options memory_limit(size_t bytes) && { return std::move(memory_limit(bytes)); }
    Options cell_limit(std::uint64_t cells) && { return std::move(cell_limit(cells)); }
    Options work_limit(std::uint64_t work) && { return std::move(work_limit(work)); }
    Options cancel(const Cancel &token) && { return std::move(cancel(token)); }
    Options statistics(const Statistics &record) && { return std::move(statistics(record)); }
    Options progress(Progress callback) && { return std::move(progress(std::move(callback))); }

    Options warnings(Warnings callback) && { return std::move(warnings(std::move(callback))); }

private:
    static void warn(void *warnings, const char *warning) noexcept { (*static_cast<Warnings *>(warnings))(warning); }
    Options &set_order(const std::vector<detail::Text> &names, const size_t *blocks) {
        return set(eccad_options_set_order, detail::c_strings(names).data(), blocks, names.size());
    }
    template <class Blocks> Options &set_blocks(const Blocks &blocks) {
        std::vector<detail::Text> names;
        std::vector<size_t> numbers;
        size_t number = 0;
        for (const auto &block : blocks) {
            names.insert(names.end(), block.begin(), block.end());
            numbers.resize(names.size(), number++);
        }
        return set_order(names, numbers.data());
    }
    static int report(void *progress, int phase, std::uint64_t cells, double seconds) {
        return detail::shield([&] { return (*static_cast<Progress *>(progress))(eccad_phase(phase), cells, seconds); });
    }
    template <class Setter, class... In> Options &set(Setter setter, In... inputs) {
        if (!handle_) handle_.reset(detail::call<eccad_options *>(eccad_options_new));
        detail::check(setter(handle_.get(), inputs...));
        return *this;
    }

    std::unique_ptr<Progress> progress_;
    std::unique_ptr<Warnings> warnings_;
    std::unique_ptr<eccad_options, void (*)(eccad_options *)> handle_{nullptr, eccad_options_free};
};

// A rational in base 2^64, lowest digit first, as mpz_import and mpz_export take it.
struct Limbs {
    int sign = 0;
    std::vector<std::uint64_t> numerator;
    std::vector<std::uint64_t> denominator{1};
};

class Number : public detail::Handle<eccad_number, eccad_number_free> {
public:
    using Handle::Handle;
    // Any integer converts. A double does not, since it would not be the number that was meant.
    template <class T, std::enable_if_t<std::is_integral_v<T>, int> = 0>
    Number(T value) : Number(parse(std::to_string(value))) {}
    template <class T, class U, std::enable_if_t<std::is_integral_v<T> && std::is_integral_v<U>, int> = 0>
    Number(T numerator, U denominator) : Number(parse(std::to_string(numerator) + "/" + std::to_string(denominator))) {}
    static Number parse(const detail::Text &text) { return detail::make<Number>(eccad_number_parse, text.c_str()); }
    static Number from_limbs(const Limbs &limbs) {
        // An empty denominator is zero, where C would take NULL for one.
        const std::uint64_t zero = 0, *denominator = limbs.denominator.empty() ? &zero : limbs.denominator.data();
        return detail::make<Number>(eccad_number_from_limbs, limbs.sign, limbs.numerator.data(), limbs.numerator.size(),
                                    denominator, limbs.denominator.size());
    }

    size_t degree() const { return detail::call<size_t>(eccad_number_degree, get()); }
    bool is_rational() const { return degree() == 1; }
    Limbs limbs() const {
        const std::uint64_t *above, *below;
        size_t above_count, below_count;
        int sign;
        detail::check(eccad_number_limbs(get(), &sign, &above, &above_count, &below, &below_count));
        return {sign, {above, above + above_count}, {below, below + below_count}};
    }
    // Constant term first.
    Range<Number> minimal_polynomial() const {
        return {degree() + 1, [*this](size_t i) { return detail::make<Number>(eccad_number_coefficient, get(), i); }};
    }
    size_t root_index(const Options &options = {}) const {
        return detail::call<size_t>(eccad_number_root_index, get(), options.get());
    }
    std::pair<Number, Number> interval(std::uint32_t bits, const Options &options = {}) const;
    int compare(const Number &other, const Options &options = {}) const {
        return detail::call<int>(eccad_number_compare, get(), other.get(), options.get());
    }
    double to_double() const { return detail::call<double>(eccad_number_to_double, get()); }
    std::string str(eccad_syntax syntax = ECCAD_SYNTAX_INFIX) const {
        return detail::text(eccad_number_to_text, get(), syntax, nullptr);
    }
};

namespace detail {
// Calls a function whose last parameters are the ends of an interval.
template <class Function, class... In> std::pair<Number, Number> interval(Function function, In... inputs) {
    eccad_number *low, *high;
    check(function(inputs..., &low, &high));
    return {Number(low), Number(high)};
}

template <class Texts> eccad_ring *new_ring(const Texts &names) {
    return call<eccad_ring *>(eccad_ring_new, c_strings(names).data(), names.size());
}
} // namespace detail

inline std::pair<Number, Number> Number::interval(std::uint32_t bits, const Options &options) const {
    return detail::interval(eccad_number_interval, get(), bits, options.get());
}

class Ring : public detail::Handle<eccad_ring, eccad_ring_free> {
public:
    using Handle::Handle;
    explicit Ring(const std::vector<std::string> &names) : Handle(detail::new_ring(detail::texts(names))) {}
    Ring(std::initializer_list<detail::Text> names) : Handle(detail::new_ring(names)) {}
    // A list that has been kept in a variable.
    template <class T, std::enable_if_t<std::is_same_v<T, std::initializer_list<std::string>>, int> = 0>
    Ring(T names) : Ring(std::vector<std::string>(names)) {}
    // The variable order is left to the heuristic.
    static Ring unordered(const std::vector<std::string> &names) {
        return detail::make<Ring>(eccad_ring_new_unordered, detail::c_strings(detail::texts(names)).data(),
                                  names.size());
    }

    size_t size() const { return detail::call<size_t>(eccad_ring_variable_count, get()); }
    bool fixes_order() const { return detail::call<int>(eccad_ring_fixes_order, get()); }
    std::string name(size_t variable) const { return detail::call<const char *>(eccad_ring_name, get(), variable); }
    size_t find(const detail::Text &name) const { return detail::call<size_t>(eccad_ring_find, get(), name.c_str()); }
    // A variable by its name or by its index.
    Poly operator[](const detail::Text &name) const;
    template <class T, detail::if_integer<T> = 0> Poly operator[](T variable) const;
};

struct Term {
    std::vector<std::uint32_t> exponents;
    Number coefficient;
};

class Poly : public detail::Handle<eccad_poly, eccad_poly_free> {
public:
    using Handle::Handle;
    Poly(const Ring &ring, const Number &value)
        : Poly(detail::make<Poly>(eccad_poly_constant, ring.get(), value.get())) {}
    static Poly parse(const Ring &ring, const detail::Text &text, const Options &options = {}) {
        return detail::make<Poly>(eccad_poly_parse, ring.get(), text.c_str(), options.get());
    }
    static Poly from_terms(const Ring &ring, const std::vector<Term> &terms) {
        std::vector<std::uint32_t> exponents;
        std::vector<const eccad_number *> coefficients;
        for (const Term &term : terms) {
            if (term.exponents.size() != ring.size())
                throw Error(ECCAD_BAD_INPUT, "a term needs an exponent for each variable");
            exponents.insert(exponents.end(), term.exponents.begin(), term.exponents.end());
            coefficients.push_back(term.coefficient.get());
        }
        return detail::make<Poly>(eccad_poly_from_terms, ring.get(), exponents.data(), coefficients.data(),
                                  terms.size());
    }

    Ring ring() const { return detail::make<Ring>(eccad_poly_ring, get()); }
    Poly to_ring(const Ring &ring) const { return detail::make<Poly>(eccad_poly_to_ring, get(), ring.get()); }
    Number root(size_t index, const Options &options = {}) const {
        return detail::make<Number>(eccad_number_from_root, get(), index, options.get());
    }
    Range<Term> terms() const {
        return {detail::call<size_t>(eccad_poly_term_count, get()), [*this, width = ring().size()](size_t i) {
                    std::vector<std::uint32_t> exponents(width);
                    Number coefficient = detail::make<Number>(eccad_poly_term, get(), i, exponents.data(), width);
                    return Term{std::move(exponents), coefficient};
                }};
    }
    std::string str(eccad_syntax syntax = ECCAD_SYNTAX_INFIX) const {
        return detail::text(eccad_poly_to_text, get(), syntax, nullptr);
    }
};

template <class T, detail::if_integer<T>> Poly Ring::operator[](T variable) const {
    return detail::make<Poly>(eccad_poly_variable, get(), size_t(variable));
}
inline Poly Ring::operator[](const detail::Text &name) const { return (*this)[find(name)]; }
inline Options &Options::constraint(const Poly &poly) & { return set(eccad_options_add_constraint, poly.get()); }

// Any Poly converts.
class Expression : public detail::Handle<eccad_expression, eccad_expression_free> {
public:
    using Handle::Handle;
    Expression(const Poly &poly) : Expression(detail::make<Expression>(eccad_expression_from_poly, poly.get())) {}
    Expression(const Ring &ring, const Number &value, const Options &options = {})
        : Expression(detail::make<Expression>(eccad_expression_from_number, ring.get(), value.get(), options.get())) {}
    static Expression parse(const Ring &ring, const detail::Text &text, const Options &options = {}) {
        return detail::make<Expression>(eccad_expression_parse, ring.get(), text.c_str(), options.get());
    }
    // The text's variables form a new ring.
    static Expression parse(const detail::Text &text, const Options &options = {}) {
        return detail::make<Expression>(eccad_expression_parse_new_ring, text.c_str(), options.get());
    }
    static Expression apply(eccad_operation operation, const std::vector<Expression> &operands,
                            const Options &options = {}) {
        return detail::make<Expression>(eccad_expression_apply, operation, detail::handles(operands).data(),
                                        operands.size(), options.get());
    }

    Ring ring() const { return detail::make<Ring>(eccad_expression_ring, get()); }
    std::vector<int> free_variables() const {
        std::vector<int> is_free(ring().size());
        detail::check(eccad_expression_free_variables(get(), nullptr, is_free.data(), is_free.size()));
        return is_free;
    }
    eccad_operation operation() const { return eccad_operation(detail::call<int>(eccad_expression_operation, get())); }
    Range<Expression> operands() const {
        return {detail::call<size_t>(eccad_expression_operand_count, get()),
                [*this](size_t i) { return detail::make<Expression>(eccad_expression_operand, get(), i); }};
    }
    Poly poly() const { return detail::make<Poly>(eccad_expression_poly, get()); }
    size_t root_index() const { return detail::call<size_t>(eccad_expression_root_index, get()); }
    std::string str() const { return detail::text(eccad_expression_to_text, get(), nullptr); }
};

struct Comparison {
    Expression left;
    eccad_relation relation;
    Expression right;
};

struct Counted;

class Formula : public detail::Handle<eccad_formula, eccad_formula_free> {
public:
    using Handle::Handle;
    Formula(const Ring &ring, bool truth) : Formula(detail::make<Formula>(eccad_formula_constant, ring.get(), truth)) {}
    Formula(const Ring &, const char *) = delete;
    static Formula parse(detail::Bytes text, const Options &options = {}) {
        return detail::make<Formula>(eccad_formula_parse_bytes, nullptr, text.data(), text.size(), options.get());
    }
    static Formula parse(const Ring &ring, detail::Bytes text, const Options &options = {}) {
        return detail::make<Formula>(eccad_formula_parse_bytes, ring.get(), text.data(), text.size(), options.get());
    }

    Ring ring() const { return detail::make<Ring>(eccad_formula_ring, get()); }
    Formula to_ring(const Ring &ring) const {
        return detail::make<Formula>(eccad_formula_to_ring, get(), ring.get(), nullptr);
    }
    std::vector<int> free_variables() const {
        std::vector<int> is_free(ring().size());
        detail::check(eccad_formula_free_variables(get(), nullptr, is_free.data(), is_free.size()));
        return is_free;
    }
    bool holds_at(const std::vector<Number> &values, const Options &options = {}) const {
        return detail::call<int>(eccad_evaluate, get(), detail::handles(values).data(), values.size(), options.get());
    }
    eccad_kind kind() const { return eccad_kind(detail::call<int>(eccad_formula_kind, get())); }
    std::pair<Poly, eccad_relation> atom() const {
        int relation;
        Poly poly = detail::make<Poly>(eccad_formula_atom, get(), &relation);
        return {poly, eccad_relation(relation)};
    }
    eccad_atom atom_kind() const { return eccad_atom(detail::call<int>(eccad_formula_atom_kind, get())); }
    Comparison sides() const {
        eccad_expression *left, *right;
        int relation;
        detail::check(eccad_formula_sides(get(), &relation, &left, &right));
        return {Expression(left), eccad_relation(relation), Expression(right)};
    }
    Counted counted() const;
    Formula assume(const Formula &assumption, const Options &options = {}) const {
        return detail::make<Formula>(eccad_formula_assume, get(), assumption.get(), options.get());
    }
    Formula assumption() const { return detail::make<Formula>(eccad_formula_assumption, get()); }
    Range<Formula> operands() const {
        return {detail::call<size_t>(eccad_formula_operand_count, get()),
                [*this](size_t i) { return detail::make<Formula>(eccad_formula_operand, get(), i); }};
    }
    Range<size_t> bound_variables() const {
        return {detail::call<size_t>(eccad_formula_bound_count, get()),
                [*this](size_t i) { return detail::call<size_t>(eccad_formula_bound, get(), i); }};
    }
    std::string str(eccad_syntax syntax = ECCAD_SYNTAX_INFIX) const {
        return detail::text(eccad_formula_to_text, get(), syntax, nullptr);
    }
};

struct Counted {
    eccad_quantity quantity;
    std::uint64_t number;
    size_t variable;
    Formula body;
};

inline Counted Formula::counted() const {
    int quantity;
    std::uint64_t number;
    size_t variable;
    Formula body = detail::make<Formula>(eccad_formula_counted, get(), &quantity, &number, &variable);
    return {eccad_quantity(quantity), number, variable, body};
}

#define ECCAD_OPERATOR(Result, symbol, ...)                                                                            \
    inline Result operator symbol(const Poly &a, const Poly &b) { return detail::make<Result>(__VA_ARGS__); }          \
    inline Result operator symbol(const Poly &a, const Number &b) { return a symbol Poly(a.ring(), b); }               \
    inline Result operator symbol(const Number &a, const Poly &b) { return Poly(b.ring(), a) symbol b; }
ECCAD_OPERATOR(Poly, +, eccad_poly_add, a.get(), b.get())
ECCAD_OPERATOR(Poly, -, eccad_poly_sub, a.get(), b.get())
ECCAD_OPERATOR(Poly, *, eccad_poly_mul, a.get(), b.get(), nullptr)
ECCAD_OPERATOR(Formula, ==, eccad_formula_compare, a.get(), ECCAD_EQ, b.get())
ECCAD_OPERATOR(Formula, !=, eccad_formula_compare, a.get(), ECCAD_NE, b.get())
ECCAD_OPERATOR(Formula, <, eccad_formula_compare, a.get(), ECCAD_LT, b.get())
ECCAD_OPERATOR(Formula, <=, eccad_formula_compare, a.get(), ECCAD_LE, b.get())
ECCAD_OPERATOR(Formula, >, eccad_formula_compare, a.get(), ECCAD_GT, b.get())
ECCAD_OPERATOR(Formula, >=, eccad_formula_compare, a.get(), ECCAD_GE, b.get())
#undef ECCAD_OPERATOR

#define ECCAD_OPERATOR(Result, symbol, ...)                                                                            \
    inline Result operator symbol(const Expression &a, const Expression &b) { return __VA_ARGS__; }                    \
    inline Result operator symbol(const Expression &a, const Number &b) { return a symbol Expression(a.ring(), b); }   \
    inline Result operator symbol(const Number &a, const Expression &b) { return Expression(b.ring(), a) symbol b; }
#define ECCAD_RELATION(symbol, relation)                                                                               \
    ECCAD_OPERATOR(Formula, symbol,                                                                                    \
                   detail::make<Formula>(eccad_formula_compare_expressions, a.get(), relation, b.get()))
ECCAD_OPERATOR(Expression, +, Expression::apply(ECCAD_OPERATION_SUM, {a, b}))
ECCAD_OPERATOR(Expression, -, Expression::apply(ECCAD_OPERATION_DIFFERENCE, {a, b}))
ECCAD_OPERATOR(Expression, *, Expression::apply(ECCAD_OPERATION_PRODUCT, {a, b}))
ECCAD_OPERATOR(Expression, /, Expression::apply(ECCAD_OPERATION_QUOTIENT, {a, b}))
ECCAD_RELATION(==, ECCAD_EQ)
ECCAD_RELATION(!=, ECCAD_NE)
ECCAD_RELATION(<, ECCAD_LT)
ECCAD_RELATION(<=, ECCAD_LE)
ECCAD_RELATION(>, ECCAD_GT)
ECCAD_RELATION(>=, ECCAD_GE)
#undef ECCAD_RELATION
#undef ECCAD_OPERATOR

inline Expression operator-(const Expression &a) { return 0 - a; }
// Unlike pow, it takes any rational exponent.
inline Expression power(const Expression &base, const Number &exponent) {
    return Expression::apply(ECCAD_OPERATION_POWER, {base, Expression(base.ring(), exponent)});
}
inline Expression sqrt(const Expression &a) { return Expression::apply(ECCAD_OPERATION_SQRT, {a}); }
inline Expression cbrt(const Expression &a) { return Expression::apply(ECCAD_OPERATION_CBRT, {a}); }
inline Expression abs(const Expression &a) { return Expression::apply(ECCAD_OPERATION_ABS, {a}); }
// These take one list, as in min_of({x, y}), since std::min and macros have the plain names.
inline Expression min_of(const std::vector<Expression> &parts) { return Expression::apply(ECCAD_OPERATION_MIN, parts); }
inline Expression max_of(const std::vector<Expression> &parts) { return Expression::apply(ECCAD_OPERATION_MAX, parts); }
inline Expression root(const Poly &poly, const detail::Text &name, size_t index, const Options &options = {}) {
    return detail::make<Expression>(eccad_expression_root, poly.get(), poly.ring().find(name), index, options.get());
}

inline Poly operator-(const Poly &a) { return 0 - a; }
inline Poly pow(const Poly &base, std::uint32_t exponent, const Options &options = {}) {
    return detail::make<Poly>(eccad_poly_pow, base.get(), exponent, options.get());
}
template <class T, std::enable_if_t<std::is_floating_point_v<T>, int> = 0> Poly pow(const Poly &, T) = delete;
inline Poly sum(const std::vector<Poly> &parts) {
    return detail::make<Poly>(eccad_poly_sum, detail::handles(parts).data(), parts.size());
}
inline Poly sum(const std::vector<Poly> &parts, const Options &options) {
    return detail::make<Poly>(eccad_poly_sum_within, detail::handles(parts).data(), parts.size(), options.get());
}

inline Formula all_of(const std::vector<Formula> &parts) {
    return detail::make<Formula>(eccad_formula_and, detail::handles(parts).data(), parts.size());
}
inline Formula any_of(const std::vector<Formula> &parts) {
    return detail::make<Formula>(eccad_formula_or, detail::handles(parts).data(), parts.size());
}
inline Formula operator&&(const Formula &a, const Formula &b) { return all_of({a, b}); }
inline Formula operator||(const Formula &a, const Formula &b) { return any_of({a, b}); }
inline Formula operator!(const Formula &a) { return detail::make<Formula>(eccad_formula_not, a.get()); }
inline Formula implies(const Formula &a, const Formula &b) {
    return detail::make<Formula>(eccad_formula_implies, a.get(), b.get());
}
inline Formula iff(const Formula &a, const Formula &b) {
    return detail::make<Formula>(eccad_formula_iff, a.get(), b.get());
}

namespace detail {
template <class Function> Formula quantify(Function function, const std::vector<Text> &names, const Formula &body) {
    std::vector<size_t> variables;
    for (const Text &name : names) variables.push_back(body.ring().find(name));
    return make<Formula>(function, variables.data(), variables.size(), body.get());
}
} // namespace detail

inline Formula exists(std::initializer_list<detail::Text> names, const Formula &body) {
    return detail::quantify(eccad_formula_exists, names, body);
}
inline Formula exists(const std::vector<std::string> &names, const Formula &body) {
    return detail::quantify(eccad_formula_exists, detail::texts(names), body);
}
inline Formula forall(std::initializer_list<detail::Text> names, const Formula &body) {
    return detail::quantify(eccad_formula_forall, names, body);
}
inline Formula forall(const std::vector<std::string> &names, const Formula &body) {
    return detail::quantify(eccad_formula_forall, detail::texts(names), body);
}

inline Formula exists_exactly(std::uint64_t number, const detail::Text &name, const Formula &body) {
    return detail::make<Formula>(eccad_formula_count, ECCAD_EXACTLY, number, body.ring().find(name), body.get());
}
// With ECCAD_EXACTLY, there is exactly one.
inline Formula exists_as(eccad_quantity quantity, const detail::Text &name, const Formula &body) {
    return detail::make<Formula>(eccad_formula_count, quantity, std::uint64_t(1), body.ring().find(name), body.get());
}

struct Bound {
    Poly poly;
    size_t root;
};

struct Constraint {
    size_t variable;
    Poly poly;
};

struct Factor {
    Poly poly;
    eccad_origin origin;
    std::vector<Poly> parents;
};

namespace detail {
using CadHandle = Handle<eccad_cad, eccad_cad_free>;

inline std::vector<Constraint> constraints(eccad_constraints *owned) {
    Handle<eccad_constraints, eccad_constraints_free> list(owned);
    std::vector<Constraint> all;
    for (size_t i = 0, variable; i < call<size_t>(eccad_constraints_count, list.get()); ++i) {
        Poly poly = make<Poly>(eccad_constraints_get, list.get(), i, &variable);
        all.push_back({variable, poly});
    }
    return all;
}
} // namespace detail

// Keeps its decomposition alive.
class Cell {
public:
    Cell(detail::CadHandle cad, eccad_cell cell) : cad_(std::move(cad)), cell_(cell) {}
    eccad_cell get() const noexcept { return cell_; }

    size_t level_count() const { return ask<size_t>(eccad_cell_level_count); }
    size_t dimension() const { return ask<size_t>(eccad_cell_dimension); }
    eccad_truth truth() const { return eccad_truth(ask<int>(eccad_cell_truth)); }
    bool is_true() const { return truth() == ECCAD_TRUE; }
    std::vector<size_t> index() const {
        std::vector<size_t> index(level_count());
        detail::check(eccad_cell_index(cad_.get(), cell_, index.data(), index.size()));
        return index;
    }
    Cell parent() const { return {cad_, ask<eccad_cell>(eccad_cell_parent)}; }
    Range<Cell> children() const {
        return {ask<size_t>(eccad_cell_child_count),
                [*this](size_t i) { return Cell(cad_, ask<eccad_cell>(eccad_cell_child, i)); }};
    }
    std::optional<Bound> bound(size_t level, eccad_side side) const {
        eccad_poly *poly;
        size_t root = ask<size_t>(eccad_cell_bound, level, side, &poly);
        return poly ? std::optional<Bound>({Poly(poly), root}) : std::nullopt;
    }
    Number sample(size_t level, const Options &options = {}) const {
        return Number(ask<eccad_number *>(eccad_cell_sample, level, options.get()));
    }
    double sample_double(size_t level, const Options &options = {}) const {
        return ask<double>(eccad_cell_sample_double, level, options.get());
    }
    std::pair<Number, Number> sample_interval(size_t level, std::uint32_t bits, const Options &options = {}) const {
        return detail::interval(eccad_cell_sample_interval, cad_.get(), cell_, level, bits, options.get());
    }
    int sample_sign(const Poly &poly, const Options &options = {}) const {
        return ask<int>(eccad_cell_sample_sign, poly.get(), options.get());
    }
    int sign(const Poly &poly, const Options &options = {}) const {
        return ask<int>(eccad_cell_sign, poly.get(), options.get());
    }
    Formula formula(const Options &options = {}) const {
        return Formula(ask<eccad_formula *>(eccad_cell_to_formula, options.get()));
    }
    Formula solved_form(const Options &options = {}) const {
        return Formula(ask<eccad_formula *>(eccad_cell_to_solved_form, options.get()));
    }
    std::string str() const { return detail::text(eccad_cell_to_text, cad_.get(), cell_, nullptr); }

private:
    template <class Out, class Function, class... In> Out ask(Function function, In... inputs) const {
        return detail::call<Out>(function, cad_.get(), cell_, inputs...);
    }

    detail::CadHandle cad_;
    eccad_cell cell_;
};

namespace detail {
using ComponentsHandle = Handle<eccad_components, eccad_components_free>;
} // namespace detail

// Keeps the list that it is from alive.
class Component {
public:
    Component(detail::CadHandle cad, detail::ComponentsHandle all, size_t index)
        : cad_(std::move(cad)), all_(std::move(all)), index_(index) {}

    size_t index() const noexcept { return index_; }
    size_t dimension() const { return ask<size_t>(eccad_component_dimension); }
    bool is_bounded(const Options &options = {}) const { return ask<int>(eccad_component_is_bounded, options.get()); }
    Cell representative() const { return {cad_, ask<eccad_cell>(eccad_component_representative)}; }
    Range<Cell> cells() const {
        return {ask<size_t>(eccad_component_cell_count),
                [*this](size_t i) { return Cell(cad_, ask<eccad_cell>(eccad_component_cell, i)); }};
    }
    Formula solved_form(const Options &options = {}) const {
        return Formula(ask<eccad_formula *>(eccad_component_to_solved_form, options.get()));
    }

private:
    template <class Out, class Function, class... In> Out ask(Function function, In... inputs) const {
        return detail::call<Out>(function, all_.get(), index_, inputs...);
    }

    detail::CadHandle cad_;
    detail::ComponentsHandle all_;
    size_t index_;
};

class Components : public Range<Component> {
public:
    Components(const detail::CadHandle &cad, const detail::ComponentsHandle &all)
        : Range(detail::call<size_t>(eccad_components_count, all.get()),
                [cad, all](size_t i) { return Component(cad, all, i); }),
          all_(all) {}
    const eccad_components *get() const noexcept { return all_.get(); }

    std::optional<Component> find(const Cell &cell) const {
        size_t index = detail::call<size_t>(eccad_components_find, get(), cell.get());
        return index < size() ? std::optional<Component>((*this)[index]) : std::nullopt;
    }
    void write(std::ostream &out, bool json = false, const Options &options = {}) const {
        detail::check(eccad_components_write(get(), json, options.get(), detail::write, &out));
    }
    void plot(std::ostream &out, const double *window = nullptr, const Options &options = {}) const {
        detail::check(eccad_components_plot(get(), window, options.get(), detail::write, &out));
    }

private:
    detail::ComponentsHandle all_;
};

class Adjacency : public detail::Handle<eccad_adjacency, eccad_adjacency_free> {
public:
    Adjacency(eccad_adjacency *handle, detail::CadHandle cad) : Handle(handle), cad_(std::move(cad)) {}

    std::vector<Cell> faces(const Cell &cell) const { return list(eccad_adjacency_faces, cell.get()); }
    std::vector<Cell> cofaces(const Cell &cell) const { return list(eccad_adjacency_cofaces, cell.get()); }
    std::vector<Cell> chain(const Cell &from, const Cell &to, const Options &options = {}) const {
        return list(eccad_adjacency_chain, from.get(), to.get(), options.get());
    }

private:
    template <class Function, class... In> std::vector<Cell> list(Function function, In... inputs) const {
        std::vector<eccad_cell> names(detail::call<size_t>(function, get(), inputs..., nullptr, size_t(0)));
        detail::call<size_t>(function, get(), inputs..., names.data(), names.size());
        std::vector<Cell> cells;
        for (eccad_cell name : names) cells.emplace_back(cad_, name);
        return cells;
    }

    detail::CadHandle cad_;
};

// Of the lowest variable, with its lower end and without its upper one. A missing end is infinite.
struct Interval {
    std::optional<Number> low, high;
};

class Cad : public detail::CadHandle {
public:
    using Handle::Handle;

    Ring ring() const { return detail::make<Ring>(eccad_cad_ring, get()); }
    eccad_method method() const { return eccad_method(detail::call<int>(eccad_cad_method, get())); }
    size_t level_count() const { return detail::call<size_t>(eccad_cad_level_count, get()); }
    size_t variable(size_t level) const { return detail::call<size_t>(eccad_cad_variable, get(), level); }
    Range<Cell> cells() const { return cells(level_count()); }
    Range<Cell> cells(size_t k) const {
        return {detail::call<size_t>(eccad_cad_cell_count, get(), k),
                [*this, k](size_t i) { return cell(eccad_cad_cell, k, i); }};
    }
    Range<Cell> true_cells() const {
        return {detail::call<size_t>(eccad_cad_true_cell_count, get()),
                [*this](size_t i) { return cell(eccad_cad_true_cell, i); }};
    }
    int solution_dimension() const { return detail::call<int>(eccad_cad_solution_dimension, get()); }
    // The solutions, each by level, if they are finitely many.
    std::optional<std::vector<std::vector<Number>>> points(const Options &options = {}) const {
        if (solution_dimension() > 0) return std::nullopt;
        std::vector<std::vector<Number>> points;
        for (const Cell &cell : true_cells()) {
            points.emplace_back();
            for (size_t level = 0; level < level_count(); ++level) points.back().push_back(cell.sample(level, options));
        }
        return points;
    }
    Cell locate(const std::vector<Number> &point, const Options &options = {}) const {
        return cell(eccad_cad_locate, detail::handles(point).data(), point.size(), options.get());
    }
    Range<Factor> factors(size_t level) const {
        return {detail::call<size_t>(eccad_cad_factor_count, get(), level), [*this, level](size_t i) {
                    eccad_poly *poly, *parents[2];
                    int origin;
                    detail::check(eccad_cad_factor(get(), level, i, &poly, &origin, &parents[0], &parents[1]));
                    Factor factor{Poly(poly), eccad_origin(origin), {}};
                    for (eccad_poly *parent : parents) {
                        if (parent) factor.parents.emplace_back(parent);
                    }
                    return factor;
                }};
    }
    std::vector<Constraint> constraints() const {
        return detail::constraints(detail::call<eccad_constraints *>(eccad_cad_constraints, get()));
    }
    Components components(const Options &options = {}) const {
        return {*this, detail::make<detail::ComponentsHandle>(eccad_cad_components, get(), options.get())};
    }
    Adjacency adjacency(const Options &options = {}) const {
        return {detail::call<eccad_adjacency *>(eccad_cad_adjacency, get(), options.get()), *this};
    }
    Formula topology(eccad_topology set, const Options &options = {}) const {
        return detail::make<Formula>(eccad_cad_topology, get(), set, options.get());
    }
    std::uint64_t statistic(eccad_statistic which) const {
        return detail::call<std::uint64_t>(eccad_cad_statistic, get(), which);
    }
    void write(std::ostream &out, eccad_report report, const Options &options = {}) const {
        detail::check(eccad_cad_write(get(), report, options.get(), detail::write, &out));
    }
    // The window is null, or left, right, bottom and top.
    void plot(std::ostream &out, const double *window = nullptr, const Options &options = {}) const {
        detail::check(eccad_cad_plot(get(), window, options.get(), detail::write, &out));
    }
    Formula to_formula(const Options &options = {}) const {
        return detail::make<Formula>(eccad_cad_to_formula, get(), options.get());
    }
    void save(std::ostream &out, const Options &options = {}) const {
        detail::check(eccad_cad_save(get(), options.get(), detail::write, &out));
    }
    void save_file(const detail::Text &path, const Options &options = {}) const {
        detail::check(eccad_cad_save_file(get(), path.c_str(), options.get()));
    }
    static Cad load(detail::Bytes bytes, const Options &options = {}) {
        return detail::make<Cad>(eccad_cad_load, bytes.data(), bytes.size(), options.get());
    }
    static Cad load_file(const detail::Text &path, const Options &options = {}) {
        return detail::make<Cad>(eccad_cad_load_file, path.c_str(), options.get());
    }
    Interval interval() const { return ends(eccad_cad_interval); }
    Range<Interval> rest() const {
        return {detail::call<size_t>(eccad_cad_rest_count, get()),
                [*this](size_t i) { return ends(eccad_cad_rest, i); }};
    }

private:
    template <class Function, class... In> Interval ends(Function function, In... inputs) const {
        eccad_number *low, *high;
        detail::check(function(get(), inputs..., &low, &high));
        Interval interval;
        if (low) interval.low.emplace(low);
        if (high) interval.high.emplace(high);
        return interval;
    }
    template <class Function, class... In> Cell cell(Function function, In... inputs) const {
        return {*this, detail::call<eccad_cell>(function, get(), inputs...)};
    }
};

class Witness : public detail::Handle<eccad_witness, eccad_witness_free> {
public:
    Witness(eccad_witness *handle, Ring ring) : Handle(handle), ring_(std::move(ring)) {}
    Number value(size_t variable, const Options &options = {}) const {
        return detail::make<Number>(eccad_witness_value, get(), variable, options.get());
    }
    double value_double(size_t variable, const Options &options = {}) const {
        return detail::call<double>(eccad_witness_value_double, get(), variable, options.get());
    }
    std::pair<Number, Number> value_interval(size_t variable, std::uint32_t bits, const Options &options = {}) const {
        return detail::interval(eccad_witness_value_interval, get(), variable, bits, options.get());
    }
    // The value of a variable by its name or by its index.
    Number operator[](const detail::Text &name) const { return value(ring_.find(name)); }
    template <class T, detail::if_integer<T> = 0> Number operator[](T variable) const {
        return value(size_t(variable));
    }

private:
    Ring ring_;
};

// Can be moved but not copied.
class Session {
public:
    eccad_session *get() const noexcept { return handle_.get(); }
    // The stream is flushed after each response, since a driver may be waiting for it.
    void feed(detail::Bytes bytes, std::ostream &out, const Options &options = {}) {
        detail::check(eccad_session_feed(get(), bytes.data(), bytes.size(), options.get(), reply, &out));
    }
    void finish(std::ostream &out, const Options &options = {}) {
        detail::check(eccad_session_finish(get(), options.get(), reply, &out));
    }
    bool has_exited() const { return detail::call<int>(eccad_session_has_exited, get()); }

private:
    static int reply(void *stream, const char *bytes, size_t length) {
        std::ostream &out = *static_cast<std::ostream *>(stream);
        return detail::shield([&] { return out.write(bytes, std::streamsize(length)).flush().good(); });
    }

    std::unique_ptr<eccad_session, void (*)(eccad_session *)> handle_{detail::call<eccad_session *>(eccad_session_new),
                                                                      eccad_session_free};
};

inline Cad decompose(const Formula &formula, const Options &options = {}) {
    return detail::make<Cad>(eccad_decompose, formula.get(), options.get());
}
inline Cad decompose(const Ring &ring, const std::vector<Poly> &polys, const Options &options = {}) {
    return detail::make<Cad>(eccad_decompose_polys, ring.get(), detail::handles(polys).data(), polys.size(),
                             options.get());
}
inline Cad decompose_part(const Formula &formula, const Interval &interval, std::uint64_t allowance = 0,
                          const std::optional<Cad> &reuse = std::nullopt, const Options &options = {}) {
    auto end = [](const std::optional<Number> &number) { return number ? number->get() : nullptr; };
    return detail::make<Cad>(eccad_decompose_part, formula.get(), end(interval.low), end(interval.high), allowance,
                             reuse ? reuse->get() : nullptr, options.get());
}
inline Cad join(const std::vector<Cad> &parts, const Options &options = {}) {
    return detail::make<Cad>(eccad_cad_join, detail::handles(parts).data(), parts.size(), options.get());
}
inline Formula eliminate(const Formula &formula, const Options &options = {}) {
    return detail::make<Formula>(eccad_eliminate, formula.get(), options.get());
}
inline Formula reduce(const Formula &formula, const Options &options = {}) {
    return detail::make<Formula>(eccad_reduce, formula.get(), 0, options.get());
}
inline Formula reduce_open(const Formula &formula, const Options &options = {}) {
    return detail::make<Formula>(eccad_reduce, formula.get(), 1, options.get());
}
inline Number count_components(const Formula &formula, const Options &options = {}) {
    return detail::make<Number>(eccad_count_components, formula.get(), options.get());
}

struct Optimum {
    eccad_optimum status;
    std::optional<Number> value;
    std::optional<Witness> point;
};

namespace detail {
template <class Function>
Optimum optimise(Function function, const Formula &formula, const Expression &objective, const Options &options) {
    Ring ring = formula.ring();
    int status;
    eccad_number *value;
    eccad_witness *point;
    check(function(formula.get(), objective.get(), options.get(), &status, &value, &point));
    Optimum optimum{eccad_optimum(status), std::nullopt, std::nullopt};
    if (value) optimum.value.emplace(value);
    if (point) optimum.point.emplace(point, ring);
    return optimum;
}
} // namespace detail

inline Optimum minimize(const Formula &formula, const Expression &objective, const Options &options = {}) {
    return detail::optimise(eccad_minimize, formula, objective, options);
}
inline Optimum maximize(const Formula &formula, const Expression &objective, const Options &options = {}) {
    return detail::optimise(eccad_maximize, formula, objective, options);
}
inline std::optional<Witness> solve(const Formula &formula, const Options &options = {}) {
    int satisfiable;
    Ring ring = formula.ring();
    eccad_witness *witness = detail::call<eccad_witness *>(eccad_solve, formula.get(), options.get(), &satisfiable);
    return satisfiable ? std::optional<Witness>({witness, ring}) : std::nullopt;
}
// The indices of a minimal unsatisfiable subset, unless the formulas can hold together.
inline std::optional<std::vector<size_t>> unsat_core(const std::vector<Formula> &formulas,
                                                     const Options &options = {}) {
    std::vector<size_t> core(formulas.size());
    core.resize(detail::call<size_t>(eccad_unsat_core, detail::handles(formulas).data(), formulas.size(), options.get(),
                                     core.data()));
    if (core.empty()) return std::nullopt;
    return core;
}
inline std::vector<Constraint> find_constraints(const Formula &formula, const Options &options = {}) {
    return detail::constraints(detail::call<eccad_constraints *>(eccad_find_constraints, formula.get(), options.get()));
}
inline void run_script(detail::Bytes script, std::ostream &out, const Options &options = {}) {
    detail::check(eccad_run_script(script.data(), script.size(), options.get(), detail::write, &out));
}

inline std::ostream &operator<<(std::ostream &out, const Number &number) { return out << number.str(); }
inline std::ostream &operator<<(std::ostream &out, const Poly &poly) { return out << poly.str(); }
inline std::ostream &operator<<(std::ostream &out, const Expression &expression) { return out << expression.str(); }
inline std::ostream &operator<<(std::ostream &out, const Formula &formula) { return out << formula.str(); }
inline std::ostream &operator<<(std::ostream &out, const Cell &cell) { return out << cell.str(); }
inline std::ostream &operator<<(std::ostream &out, const Statistics &record) { return out << record.str(); }

} // namespace eccad

#endif
