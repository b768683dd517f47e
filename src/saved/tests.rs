use super::format::*;
use super::frame::*;
use crate::api::{Decomposition, Formula, Interval, Number, Options};
use crate::budget::Budget;
use crate::error::ErrorKind;
use crate::error::Result;
use crate::poly::tests::cases;
use crate::query::Method;
use crate::query::tests::random_formula;
use crate::syntax::Syntax;
use crate::testing::{decompose, ordered};

fn bytes(cad: &Decomposition) -> Vec<u8> {
    let mut bytes = Vec::new();
    cad.save(&Options::default(), &mut bytes).unwrap();
    bytes
}

fn answers(cad: &Decomposition, options: &Options) -> Result<String> {
    let mut out = Vec::new();
    cad.write_summary(true, options, &mut out)?;
    cad.write_json(false, options, &mut out)?;
    cad.components(options)?.write_json(options, &mut out)?;
    out.extend(cad.to_formula(options)?.to_text(Syntax::Infix, options)?.bytes());
    Ok(String::from_utf8(out).unwrap())
}

/// It has every kind of item.
fn small_part() -> Vec<u8> {
    let options = ordered(2).method(Method::Ec).constraint("a^2 + b^2 - 2").clone();
    let formula = Formula::parse("a^2 + b^2 = 2 and a b > -1/2", &options).unwrap();
    bytes(
        &formula
            .decompose_part(&Interval { low: Number::parse("-3/2").ok(), high: None }, Some(1), None, &options)
            .unwrap(),
    )
}

fn refusal(bytes: &[u8]) -> String {
    let error = Decomposition::load(bytes, &Options::default()).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::BadInput);
    error.to_string()
}

#[test]
fn a_loaded_decomposition_answers_as_the_original() {
    for mut random in cases(60) {
        let variables = 2 + random.below(2) as usize;
        let text = random_formula(&mut random, variables);
        let options = ordered(variables).method(METHODS[1 + random.below(2) as usize]).clone();
        let original = decompose(&text, &options);
        let loaded = Decomposition::load(&bytes(&original)[..], &options).unwrap();
        assert_eq!(answers(&loaded, &options).unwrap(), answers(&original, &options).unwrap(), "{text}");
        assert!(bytes(&loaded) == bytes(&decompose(&text, options.clone().threads(3))), "{text}");
    }
}

#[test]
fn every_cut_and_every_changed_byte_is_refused() {
    let good = small_part();
    for place in 1..good.len() {
        assert!(refusal(&good[..place]).contains(&format!("cut short at byte {place}")));
        for change in [1, 0x80] {
            let mut changed = good.clone();
            changed[place] ^= change;
            assert!(refusal(&changed).contains("saved decomposition"));
        }
    }
    assert!(refusal(b"").contains("no saved") && refusal(b"x > 0").contains("no saved"));
    assert!(refusal(&[&good[..], b"\n"].concat()).contains("follow its end"));
    assert!(refusal(&[&good[..6], &good[7..]].concat()).contains("line ends"));
    assert!(refusal(&[&good[..8], &[2], &good[9..]].concat()).contains("version 2"));
}

#[test]
fn a_wrong_body_with_a_right_checksum_harms_nothing() {
    let (good, options) = (small_part(), Options::default().work_limit(Some(3_000_000)).clone());
    let mut refused = 0;
    for mut random in cases(1500) {
        let (mut body, mut file) = (good[HEADER_BYTES..good.len() - CHECKSUM_BYTES].to_vec(), Vec::new());
        let place = random.below(body.len() as u64) as usize;
        let huge = [0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x7f];
        let new = if random.below(4) == 0 { huge.to_vec() } else { vec![random.below(12) as u8] };
        body.splice(place..=place, new);
        write_framed(&body, &mut file, &Budget::unlimited()).unwrap();
        match Decomposition::load(&file[..], &options) {
            Ok(cad) => drop(answers(&cad, &options)),
            Err(_) => refused += usize::from(refusal(&file).contains("before byte")),
        }
    }
    assert!(refused > 500);
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (path, link) = (folder.path().join("cad"), folder.path().join("link"));
    let (old, new) = (decompose("a > 0", &ordered(1)), decompose("a b > 1", &ordered(2)));
    old.save_file(&path, &Options::default()).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&path, &link).unwrap();
    let stopped = new.save_file(&link, Options::default().progress(|_| false)).unwrap_err();
    assert_eq!((stopped.kind(), fs::read(&path).unwrap()), (ErrorKind::Cancelled, bytes(&old)));

    let mut reader = fs::File::open(&path).unwrap();
    new.save_file(&link, &Options::default()).unwrap();
    assert_eq!(bytes(&Decomposition::load(&mut reader, &Options::default()).unwrap()), bytes(&old));
    assert_eq!(fs::read(&path).unwrap(), bytes(&new));
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
    assert!(link.is_symlink() && fs::read_dir(folder.path()).unwrap().count() == 2);
    assert_eq!(new.save_file(folder.path(), &Options::default()).unwrap_err().kind(), ErrorKind::File);
}
