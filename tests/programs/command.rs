//! The command's output, exit statuses and manners.
#![cfg(feature = "cli")]

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

const ENDLESS: &str =
    "(a + 2b + 3c + d + e)^5 + a^7 b + e^6 > 3 c d^5 and (a - b + 2c - 3d + e)^6 < 5 + a e^7 + b^3 c^4";

const HARD: &str = "(assert (forall ((a Real) (b Real) (c Real) (d Real)) (exists ((e Real)) (and
    (> (+ (^ (+ a b c d e) 7) (* a b e e e)) (^ (- a e 3) 5)) (< (^ (- a b c d e 1) 9) (+ (* c d e) (^ e 8) a))))))";

fn spawn(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eccad"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn start(arguments: &[&str], input: impl AsRef<[u8]>) -> Child {
    let mut child = spawn(arguments);
    // A command that does not read its input may be gone already.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child
}

/// The exit status, and both outputs together.
fn finish(child: Child) -> (i32, String) {
    let output = child.wait_with_output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn each_outcome_has_its_status_and_words() {
    for (arguments, input, status, words) in [
        (&["cells", "-", "--count", "--method", "sign"][..], "x^2 + y^2 < 1", 0, "5 13\n"),
        (&["cells", "-e", "-x > 0 and y^2 < 2", "--order", "y,x"], "", 0, "-sqrt(2) < y < sqrt(2), x < 0"),
        (&["cells", "-", "--factors"], "exists y: x^2 + y^2 < 1", 0, "x - 1, from eliminating a quantified variable"),
        (
            &["solve", "-"],
            "2 x = 3 and y^2 = x and y > 0",
            0,
            "sat\nx = 3/2\ny = root(2*x^2 - 3, 2) ~ 1.224744871391589\n",
        ),
        (&["qe", "-", "--format", "qepcad"], "forall x: x^2 >= 0", 0, "TRUE\n"),
        (&["qe", "-", "--format", "smtlib"], "exists y: x = y^2", 0, "(>= x 0)\n"),
        (&["qe", "-", "--assume", "a > 0", "--assume", "b > 0"], "a b x > 0", 0, "x > 0\n"),
        (
            &["qe", "-"],
            "[] (x) 1 [x > 0].\nrem-pf 1,1",
            0,
            "x > 0\neccad: warning: -: line 2, column 1: the command `rem-pf`",
        ),
        (&["solve", "-", "--assume", "x < 0"], "x^2 = 1", 0, "sat\nx = -1\n"),
        (&["reduce", "-", "--open"], "x^2 <= 2", 0, "-sqrt(2) < x < sqrt(2)\n"),
        (&["minimize", "-", "--objective", "-x"], "x <= 3", 0, "attained -3\nx = 3\n"),
        (&["maximize", "-", "--objective", "x", "--json"], "x > 3", 0, "{\"status\":\"unbounded\"}\n"),
        (&["maximize", "-", "--objective", "x +"], "x > 3", 1, "eccad: in the objective: line 1, column 4"),
        (&["components", "-", "--count"], "x y z = 1", 0, "4\n"),
        (&["components", "-"], "x^2 >= 2", 0, "Component 2, dimension 1, unbounded, point (2)\n  x >= sqrt(2)\n"),
        (
            &["components", "-", "--json"],
            "x^2 = 1",
            0,
            r#""bounded":true,"point":{"x":{"rational":"1","text":"1","approx":1.0}},"formula":"x = 1","cells":[[4]]}"#,
        ),
        (&["components", "-", "--point", "y = root(t^3 - 2, 1), x = 1"], "x y != 0", 0, "4\n"),
        (&["components", "-", "--point", "x = 0", "--to", "x = 1/2"], "0 <= x < 1", 0, "(2): x = 0\n(3): 0 < x < 1\n"),
        (&["components", "-", "--point", "x = 0"], "x < y", 1, "`y` has no value"),
        (&["components", "-", "--adjacency"], "0 <= x < 1", 0, "(2):\n(3): (2)\n"),
        (&["components", "-", "--boundary"], "0 <= x < 1", 0, "x = 0 or x = 1\n"),
        (&["plot", "-", "--output", "-", "--components"], "x y = 1", 0, "<title>Component 2: x &gt; 0"),
        (&["plot", "-", "--output", "-"], "x^2 + y^2 = 0", 0, "class=\"point true\""),
        (&["plot", "-", "--output", "-"], "x y z > 0", 1, "one or two free variables"),
        (&["solve", "-e", "(assert x)(check-sat)"], "", 1, "real arithmetic\")\neccad: line 1, column 9: `x`"),
        (&["solve", "-"], "(assert x)(check-sat)", 1, "real arithmetic\")\nsat\neccad: -: line 1, column 9: `x`"),
        (&["solve", "-"], "(check-sat)(assert", 1, "sat\n(error \"line 1, column 12: this `(` is never closed\")"),
        (&["solve", "-"], "(assert true)", 1, "no `(check-sat)`"),
        (&["solve", "-"], "(assert false)(check-sat)(get-model)", 0, "unsat\n(error \"no model"),
        (&["solve", "-"], "(pop + 1)/2 = 1", 0, "sat\npop = 1\n"),
        (&["cells", "-"], "x >", 1, "line 1, column 4"),
        (&["cells", "missing.txt"], "", 1, "cannot read missing.txt"),
        (&["cells", "-", "--method", "best"], "", 2, "invalid value"),
        (&["cells", "-", "--timeout", "0.05"], ENDLESS, 3, "time limit"),
        (&["cells", "-", "--memory", "200K"], ENDLESS, 3, "memory limit"),
        (
            &["cells", "-", "--method", "ec", "--order", "x,y,z"],
            "x z + y = 0",
            4,
            "x*z + y vanishes identically over cell (2, 2)",
        ),
    ] {
        let (code, text) = finish(start(arguments, input));
        assert!(code == status && text.contains(words), "{arguments:?} gave {code}: {text}");
    }
}

#[test]
fn json_has_the_documented_form() {
    let (_, text) =
        finish(start(&["cells", "-", "--json", "--only-true", "--order", "x,y"], "x^2 + y^2 = 2 and y < 0"));
    let expected = serde_json::json!([{
        "index": [3, 2], "dimension": 1, "truth": true,
        "bounds": [{"above": {"polynomial": "x^2 - 2", "root": 1}, "below": {"polynomial": "x^2 - 2", "root": 2}},
                   {"equals": {"polynomial": "y^2 + x^2 - 2", "root": 1}}],
        "sample": [{"rational": "0", "approx": 0.0},
                   {"interval": ["-2965821/2097152", "-11863283/8388608"], "approx": -std::f64::consts::SQRT_2}],
    }]);
    assert_eq!(serde_json::from_str::<serde_json::Value>(&text).unwrap()["cells"], expected);
}

#[test]
fn parts_are_saved_joined_and_asked_again() {
    let folder = tempfile::tempdir().unwrap();
    let [left, right, whole] = ["left", "right", "whole"].map(|name| folder.path().join(name).display().to_string());
    let (curve, run) = ("y^2 = x^3 - x", |arguments: &[&str]| finish(start(arguments, "")));
    for (arguments, status, words) in [
        (&["cells", "-e", curve, "--interval", "-inf,1/2", "--save", &left][..], 0, "Part: -inf < x < 1/2\n"),
        (
            &["cells", "-e", curve, "--interval=0.5,inf", "--allowance=1e9", "--save", &right],
            0,
            "Part: 1/2 <= x < inf\n",
        ),
        (&["cells", &right, "--json"], 0, r#""interval":["1/2",null],"rest":[],"#),
        (&["cells", "tests/saved/v1/stopped.cad"], 0, "Left undone: 53/32 <= x < 2\n"),
        (&["cells", "-e", curve, "--interval=0,1", "--reuse", &left, "--count"], 0, "5 7\n"),
        (&["cells", "-e", "x > y", "--interval=0,1", "--reuse", &left], 1, "not a part of this problem"),
        (&["cells", "tests/saved/v1/stopped.cad", "--count"], 0, "warning: some intervals are left undone"),
        (&["components", &left, "--count"], 0, "warning: this is only a part"),
        (&["cells", "-e", curve, "--save", "-"], 2, "expected a file"),
        (&["cells", "-e", curve, "--interval", "inf,0"], 2, "`-inf` below"),
        (&["join", &left, "--save", &whole], 1, "gap from 1/2 to inf"),
        (&["join", &left, "README.md", "--save", &whole], 1, "README.md: the input is no saved decomposition"),
        (&["join", &right, &left, "--save", &whole], 0, "7 21\n"),
        (&["components", &whole, "--count", "--order", "x,y"], 0, "2\n"),
        (&["qe", &whole], 0, "y^2 - x^3 + x = 0\n"),
        (&["plot", &whole, "--output", "-"], 0, "<svg"),
        (&["solve", &whole], 1, "needs a formula"),
        (&["cells", &whole, "--order", "y,x"], 2, "--order cannot change"),
        (&["cells", &whole, "--method", "sign"], 2, "--method cannot change"),
        (&["cells", "-e", curve, "--save", "no/such/folder"], 1, "cannot write no/such/folder"),
        (&["cells", "-e", curve, "--interval", "1"], 2, "two ends"),
        (&["cells", "-e", ENDLESS, "--max-work", "1e6"], 3, "1000000 units of work"),
    ] {
        let (own_status, output) = run(arguments);
        assert!(own_status == status && output.contains(words), "{arguments:?}: {own_status}, {output}");
    }
    let bytes = std::fs::read(&whole).unwrap();
    assert_eq!(finish(start(&["cells", "-", "--json"], &bytes)), run(&["cells", "-e", curve, "--json"]));
    assert!(finish(start(&["cells", "-"], &bytes[..50])).1.contains("cut short at byte 50"));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = start(&["cells", "-", "--json", "--method", "sign"], "(a^3-a) (b^3-b) (c^3-c) (d^3-d) (e^3-e) > 0");
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    assert_eq!(finish(child), (0, String::new()));
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_it_with_a_message() {
    let mut child = start(&["solve", "-"], format!("(check-sat){HARD}(check-sat)"));
    // The first answer shows that the handler is in place.
    let mut output = BufReader::new(child.stdout.take().unwrap());
    output.read_line(&mut String::new()).unwrap();
    interrupt(&child);
    assert_eq!(finish(child), (130, "eccad: cancelled\n".into()));
}

#[cfg(unix)]
fn interrupt(child: &Child) {
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
}

/// Sends commands one at a time, and keeps the input open.
struct Driver {
    input: Box<dyn Write>,
    replies: Receiver<String>,
}

impl Driver {
    fn new(child: &mut Child) -> Self {
        let (sender, replies) = channel();
        let output = BufReader::new(child.stdout.take().unwrap());
        std::thread::spawn(move || output.lines().try_for_each(|line| sender.send(line.unwrap())));
        Self { input: Box::new(child.stdin.take().unwrap()), replies }
    }

    fn ask(&mut self, command: &str) -> String {
        self.input.write_all(command.as_bytes()).unwrap();
        self.replies.recv_timeout(Duration::from_secs(60)).expect("no reply")
    }
}

#[test]
fn a_driver_gets_each_reply_before_it_sends_more() {
    let mut child = spawn(&["solve", "-", "--timeout", "0.5"]);
    let mut driver = Driver::new(&mut child);
    for (command, reply) in [
        ("(set-option :print-success true)", "success"),
        ("(declare-const x Real)", "success"),
        ("(push 1)", "success"),
        (HARD, "success"),
        ("(check-sat)", "unknown"),
        ("(get-info :reason-unknown)", "(:reason-unknown timeout)"),
        ("(pop 1)", "success"),
        // By now the process is older than the timeout.
        ("(assert (= (* 2 x) 1))", "success"),
        ("(check-sat)", "sat"),
        ("(get-value (x))", "((x (/ 1.0 2.0)))"),
        ("(exit)", "success"),
    ] {
        assert_eq!(driver.ask(command), reply, "{command}");
    }
    assert_eq!(finish(child), (3, "eccad: the time limit of 0.5 s was reached\n".into()));
}

#[cfg(unix)]
#[test]
fn a_named_pipe_is_answered_as_it_comes_and_ctrl_c_ends_the_wait() {
    let path = format!("{}/commands-{}", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    assert!(Command::new("mkfifo").arg(&path).status().unwrap().success());
    let mut child = spawn(&["solve", &path]);
    let pipe = std::fs::File::options().write(true).open(&path).unwrap();
    std::fs::remove_file(path).unwrap();
    let mut driver = Driver { input: Box::new(pipe), ..Driver::new(&mut child) };
    assert_eq!(driver.ask("(check-sat)"), "sat");
    interrupt(&child);
    assert_eq!(finish(child), (130, "eccad: cancelled\n".into()));
}

#[test]
fn a_script_in_utf16_is_still_read_from_a_pipe() {
    for script in ["(check-sat)", "\u{feff}; a comment\r\n(check-sat)", "; a comment\n(check-sat)"] {
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = script.encode_utf16().flat_map(unit).collect();
            assert_eq!(finish(start(&["solve", "-"], bytes)), (0, "sat\n".into()));
        }
    }
}

#[test]
fn strict_makes_a_warning_bad_input() {
    let (status, text) = finish(start(&["solve", "-"], "x^2 + 2xy + y^2 < 0"));
    assert!(status == 0 && text.contains("eccad: warning: -: line 1, column 8: `xy` is one variable"), "{text}");
    let (status, text) = finish(start(&["solve", "-", "--strict"], "x^2 + 2xy + y^2 < 0"));
    assert!(status == 1 && text.starts_with("eccad: -: line 1, column 8: `xy` is one variable"), "{text}");
}

/// Runs the command under a `ulimit`.
#[cfg(unix)]
fn confined(limit: &str, arguments: &[&str]) -> (i32, String) {
    let script = format!("trap '' XFSZ; ulimit {limit}; exec \"$0\" \"$@\"");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_eccad")]).args(arguments);
    finish(shell.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
}

#[test]
#[cfg(target_os = "linux")]
fn a_small_address_space_ends_with_a_status() {
    let sum = (0..40).map(|i| format!("abs(x{i})")).collect::<Vec<_>>().join(" + ") + " < 1";
    let nested = format!("{}x{} > 0", "(".repeat(19_000), ")".repeat(19_000));
    for (kilobytes, text, words) in
        [(160 << 10, &sum, "limit"), (300 << 10, &sum, "limit"), (40 << 10, &nested, "memory")]
    {
        let arguments =
            ["qe", "--threads", "4", "--memory", "1G", "--max-cells", "20000", "--timeout", "3", "-e", text];
        let (status, text) = confined(&format!("-v {kilobytes}"), &arguments);
        assert!(status == 3 && text.contains(words), "{kilobytes}: {status} {text}");
    }
}

#[test]
#[cfg(unix)]
fn a_file_is_replaced_whole_or_not_at_all() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [link, target, lost] =
        ["link", "target", "no/folder"].map(|name| folder.path().join(name).display().to_string());
    let plot = ["plot", "-e", "x^2 + y^2 < 1", "-o", &link];
    symlink("target", &link).unwrap();
    assert_eq!(finish(start(&plot, "")), (0, String::new()));
    let picture = std::fs::read(&target).unwrap();
    assert_eq!(confined("-f 1", &plot).0, 1);
    assert_eq!((std::fs::read(&target).unwrap(), folder.path().read_dir().unwrap().count()), (picture, 2));

    // Only a privileged user can give the file to another.
    let _ = chown(&target, Some(1234), Some(5678));
    let owner = || std::fs::metadata(&target).map(|file| (file.uid(), file.gid())).unwrap();
    let before = owner();
    assert_eq!(finish(start(&["cells", "-e", "x > 0", "--save", &link], "")).0, 0);
    assert!(owner() == before && std::fs::symlink_metadata(&link).unwrap().is_symlink());

    std::fs::set_permissions(&target, std::fs::Permissions::from_mode(0o444)).unwrap();
    for (path, words) in [(&link, "read-only"), (&lost, "cannot write")] {
        let (status, text) = finish(start(&["cells", "-e", ENDLESS, "--max-work", "1e8", "--save", path], ""));
        assert!(status == 1 && text.contains(words), "{text}");
    }
}

#[test]
fn statistics_go_to_standard_error_also_at_a_limit() {
    let output = start(&["qe", "-e", "exists y: x = y^2", "--stats"], "").wait_with_output().unwrap();
    assert_eq!(output.stdout, b"x >= 0\n");
    assert!(output.stderr.starts_with(b"pass "));

    let (status, text) = finish(start(&["cells", "-e", ENDLESS, "--max-work", "1e7", "--stats"], ""));
    let covering = text.lines().find_map(|line| line.strip_prefix("  covering")).unwrap();
    assert_eq!((status, covering.split_whitespace().nth(1)), (3, Some("0")), "{text}");
}

#[test]
fn no_name_garbles_the_statistics() {
    let table = |name: &str| {
        let script = format!("(declare-const |{name}| Real) (assert (< (* |{name}| |{name}|) 2))");
        finish(start(&["cells", "-", "--count", "--stats"], script)).1
    };
    let plain = table("x_1");
    assert!(plain.contains("  x_1\n"), "{plain}");
    for (name, shown) in [("a, b", r#""a, b""#), ("a\nb", r#""a\nb""#), ("a ", r#""a ""#), ("\"", r#""\"""#)] {
        let text = table(name);
        assert!(text.contains(&format!("  {shown}\n")) && text.lines().count() == plain.lines().count(), "{text}");
    }
}
