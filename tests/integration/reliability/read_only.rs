//! A registry that its reader may not write to.

use crate::harness::{Registry, Run, Server};
use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::Command;

fn set_mode(registry: &Registry, name: &str, mode: u32) {
    fs::set_permissions(registry.path(name), Permissions::from_mode(mode)).unwrap();
}

/// Makes a command that permissions apply to. They do not apply to root, so under root it runs as
/// the user `nobody`, from a copy of the program that this user can reach.
fn as_reader(registry: &Registry, arguments: &[&str]) -> Command {
    let mut command = Command::new(registry.path("program"));
    command.current_dir(registry.path("")).env_remove("VERBARIUM_DB").args(arguments);
    if registry.path("").metadata().unwrap().uid() == 0 {
        command.uid(65534).gid(65534);
    }
    command
}

fn registry() -> Registry {
    let registry = Registry::temp().release("2020-01-01", ":a ex:p 1 .");
    // Another program makes the copy, since one that this process had open could not be started.
    let copy = Command::new("cp")
        .arg(env!("CARGO_BIN_EXE_verbarium"))
        .arg(registry.path("program"))
        .status();
    assert!(copy.unwrap().success());
    registry
        .write("all.rq", "SELECT ?o { <http://example.org/v/a> <http://elsewhere.example/p> ?o }");
    fs::create_dir(registry.path("out")).unwrap();
    set_mode(&registry, "out", 0o777);
    registry
}

#[test]
fn it_can_be_read_and_nothing_is_left_beside_it() {
    assert_can_be_read(&registry());
}

#[test]
fn so_can_one_of_format_1() {
    let registry = registry();
    registry.downgrade();
    assert_can_be_read(&registry);
    assert_eq!(registry.format(), 1);
}

fn assert_can_be_read(registry: &Registry) {
    for (folder, file) in [(0o555, 0o444), (0o555, 0o666), (0o777, 0o444)] {
        set_mode(registry, "verbarium.db", file);
        set_mode(registry, "", folder);
        let run = |arguments: &[&str]| Run::of(as_reader(registry, arguments), "");
        run(&["list"]).says("2020-01-01").ok();
        run(&["check"]).ok();
        assert_eq!(run(&["query", "all.rq", "--format", "csv"]).rows(), ["1"]);
        let backup = format!("out/{folder}-{file}.db");
        run(&["backup", &backup]).ok();
        assert_eq!(registry.path(&backup).metadata().unwrap().mode() & 0o777, file);
        run(&["token", "create", "x"]).refused(2).says("may not write");
        set_mode(registry, "", 0o755);
        assert!(
            !registry.path("verbarium.db-wal").exists()
                && !registry.path("verbarium.db-shm").exists()
        );
    }
}

#[test]
fn its_server_sees_what_the_owner_publishes() {
    let registry = registry();
    set_mode(&registry, "verbarium.db", 0o444);
    set_mode(&registry, "", 0o755);
    let server = Server::start(as_reader(&registry, &["serve"]));
    let values = || server.select("/sparql?view=plain", "SELECT ?o { ?s ?p ?o }");
    assert_eq!(values(), ["1"]);
    set_mode(&registry, "verbarium.db", 0o644);
    registry.publish("2020-02-01", ":a ex:p 2 .", &[]).ok();
    assert_eq!(values(), ["2"]);
    server.get("/vocabularies/v/releases", "*/*").says("2020-02-01");
}
