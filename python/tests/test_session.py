"""A session loses nothing when a call is cut short."""

import itertools
import sys

import pytest

import eccad


def started():
    session = eccad.Session()
    assert session.feed("(declare-const x Real) (assert (> x 0))") == ""
    return session


def interrupt(progress):
    raise KeyboardInterrupt


def test_an_interrupted_command_waits_for_the_next_call():
    session = started()
    with pytest.raises(KeyboardInterrupt):
        session.feed("(assert (< x 0))(check-sat)", progress=interrupt)
    assert session.feed("") == "unsat\n"


def interrupted_feeds(script, spared=()):
    """Sessions whose `feed` met Ctrl-C, at each place in turn where Python looks for signals once it has the input."""
    for place in itertools.count():
        session, countdown = started(), []

        def watch(frame, event, argument, place=place, countdown=countdown):
            if not countdown and frame.f_code.co_name == "__init__":
                countdown.append(place)
            if countdown and event in ("call", "c_return") and not is_within(frame, spared):
                countdown[0] -= 1
                if countdown[0] < 0:
                    raise KeyboardInterrupt

        sys.setprofile(watch)
        try:
            session.feed(script)
        except KeyboardInterrupt:
            pass
        else:
            return
        finally:
            sys.setprofile(None)
        yield session


def is_within(frame, names):
    return frame is not None and (frame.f_code.co_name in names or is_within(frame.f_back, names))


def test_ctrl_c_outside_a_command_loses_no_input_and_no_reply():
    sessions = interrupted_feeds("(assert (< x 0)) (check-sat) (echo", spared=["_report"])
    replies = [session.feed(' "end")') for session in sessions]
    assert len(replies) > 20 and set(replies) == {'unsat\n"end"\n'}


def test_ctrl_c_anywhere_only_loses_the_answer_of_a_running_check():
    replies = [session.feed("(check-sat)") for session in interrupted_feeds('(echo "a") (assert (< x 0)) (check-sat)')]
    assert set(replies) == {'"a"\nunsat\nunsat\n', '"a"\nunknown\nunsat\n'}


def test_input_that_never_reached_the_library_is_kept():
    session = started()
    with pytest.raises(eccad.TimeLimitError):
        session.feed("(assert (< x 0)) (check-sat)", time_limit=1e-12)
    assert session.finish() == "unsat\n"


def test_a_call_that_is_refused_keeps_nothing():
    session = started()
    with pytest.raises(TypeError):
        session.feed("(assert false)", timeout=1)

    def intrude(progress):
        with pytest.raises(eccad.InputError, match="in use"):
            session.feed("(assert false)")

    assert session.feed("(check-sat)", progress=intrude) == "sat\n"
    assert session.feed("(check-sat)") == "sat\n"
