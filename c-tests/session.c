/* An SMT-LIB session, as a driver uses it. */
#include "check.h"

static eccad_session *session;
static char replies[1 << 12];

static int append(void *data, const char *bytes, size_t length) {
    int exited;
    (void)data;
    CHECK(strlen(replies) + length < sizeof replies);
    strncat(replies, bytes, length);
    REFUSED(eccad_session_has_exited(session, &exited), "in use");
    return 0;
}

static int stop(void *data, const char *bytes, size_t length) {
    (void)data, (void)bytes, (void)length;
    return 1;
}

static eccad_status feed(const char *text, const eccad_options *options) {
    replies[0] = 0;
    return eccad_session_feed(session, text, strlen(text), options, append, NULL);
}

static void each_reply_comes_with_its_last_byte(void) {
    const char *script = "(declare-const |α| Real)(assert (= (* 2 |α|) 1))(check-sat)";
    for (const char *next = script; *next; next++) {
        CHECK(replies[0] == 0);
        OK(eccad_session_feed(session, next, 1, NULL, append, NULL));
    }
    CHECK(strcmp(replies, "sat\n") == 0);
    CHECK(feed("(get-value (|α|))", NULL) == ECCAD_OK && strstr(replies, "(/ 1.0 2.0)"));
}

static void failures_leave_it_usable(void) {
    eccad_options *options = options_for(ECCAD_METHOD_AUTO);
    eccad_cancel *cancel;
    REFUSED(feed("(assert (> y 0))(check-sat)", NULL), "`y`");
    CHECK(strncmp(replies, "(error ", 7) == 0 && strstr(replies, ")\nsat\n"));

    OK(eccad_options_set_cell_limit(options, 1));
    OK(feed("(declare-const x Real)(declare-const y Real)(assert (= (+ (* x x) (* y y)) 3))(assert (> (* x y) 1))",
            NULL));
    CHECK(feed("(check-sat)", options) == ECCAD_LIMIT && strcmp(replies, "unknown\n") == 0);
    OK(eccad_options_set_cell_limit(options, 0));

    OK(eccad_cancel_new(&cancel));
    OK(eccad_options_set_cancel(options, cancel));
    eccad_cancel_request(cancel);
    CHECK(feed("(check-sat)", options) == ECCAD_CANCELLED);
    OK(feed("", NULL));
    CHECK(eccad_session_feed(session, "(check-sat)", 11, NULL, stop, NULL) == ECCAD_CANCELLED);

    REFUSED(eccad_session_feed(session, NULL, 1, NULL, append, NULL), "found NULL");
    REFUSED(eccad_session_feed(session, "", 0, NULL, NULL, NULL), "callback");
    REFUSED(eccad_session_feed((eccad_session *)options, "", 0, NULL, append, NULL), "another type");
    OK(feed("(check-", NULL));
    CHECK(eccad_session_finish(session, NULL, append, NULL) == ECCAD_BAD_INPUT);
    CHECK(feed("(check-sat)", NULL) == ECCAD_OK && strcmp(replies, "sat\n") == 0);
    eccad_cancel_free(cancel);
    eccad_options_free(options);
}

int main(void) {
    int exited;
    OK(eccad_session_new(&session));
    each_reply_comes_with_its_last_byte();
    failures_leave_it_usable();
    CHECK(eccad_session_has_exited(session, &exited) == ECCAD_OK && !exited);
    CHECK(feed("(exit)(check-sat)", NULL) == ECCAD_OK && replies[0] == 0);
    CHECK(eccad_session_has_exited(session, &exited) == ECCAD_OK && exited);
    OK(eccad_session_finish(session, NULL, append, NULL));
    eccad_session_free(session);
    return 0;
}
