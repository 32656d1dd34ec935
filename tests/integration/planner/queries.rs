//! Random queries that have one right answer. They use few variables, so that patterns often share
//! them, also across the borders of `OPTIONAL`, `MINUS`, `EXISTS` and subqueries.

use super::Dice;

const VARIABLES: [&str; 4] = ["?a", "?b", "?c", "?d"];
const NODES: [&str; 7] = [
    "v:t0",
    "v:t1",
    "w:t0",
    "v:",
    "<http://example.org/v/version/2012-01-01>",
    "<http://example.org/w/version/2011-01-01>",
    "<http://example.org/v/t1-2011-01-01>",
];
const LINKS: [&str; 10] = [
    "skos:broader",
    "skos:broader",
    "skos:related",
    "skos:inScheme",
    "skos:hasTopConcept",
    "dcterms:hasVersion",
    "dcterms:isVersionOf",
    "dcterms:hasPart",
    "dcterms:replaces",
    "a",
];
const ATTRIBUTES: [&str; 5] =
    ["rdfs:label", "ex:n", "dcterms:issued", "dcterms:modified", "dwcattributes:status"];

/// What the planner's answer will be compared with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Oracle {
    /// Oxigraph's engine, which must be spared the cases in which it departs from SPARQL.
    Engine,
    Algebra,
}

pub fn random(dice: &mut Dice, oracle: Oracle) -> String {
    let mut writer = Writer { dice, oracle, names: 0, in_graph: false, in_exists: false };
    let pattern = writer.group(2);
    match writer.dice.below(10) {
        0 => format!("ASK {pattern}"),
        1 => format!("CONSTRUCT {{ ?a ex:made ?b . ?c a ?d }} {pattern}"),
        2 => {
            let second =
                if oracle == Oracle::Engine { "?b" } else { writer.dice.pick(&["?b", "?d"]) };
            let keys = [writer.sort_key("?a"), writer.sort_key(second)];
            let order = format!("DESC({}) ASC({})", keys[0], keys[1]);
            format!("SELECT ?a {second} {pattern} ORDER BY {order} LIMIT 7 OFFSET 1 # in order")
        }
        3 => writer.aggregation(&pattern),
        4 => format!("SELECT DISTINCT ?a ?c {pattern}"),
        _ => format!("SELECT * {pattern}"),
    }
}

struct Writer<'a> {
    dice: &'a mut Dice,
    oracle: Oracle,
    /// How many variables have been made up, for `BIND` and for aggregates.
    names: usize,
    /// The engine is no oracle for some patterns in `GRAPH` and in `EXISTS`, so those are left out.
    in_graph: bool,
    in_exists: bool,
}

impl Writer<'_> {
    fn variable(&mut self) -> &'static str {
        self.dice.pick(&VARIABLES)
    }

    /// Returns what orders a variable's values. The engine has no order for literals of mixed kinds.
    fn sort_key(&self, variable: &str) -> String {
        match self.oracle {
            Oracle::Engine => format!(
                "IF(isLiteral({variable}), CONCAT(STR({variable}), LANG({variable})), {variable})"
            ),
            Oracle::Algebra => variable.to_owned(),
        }
    }

    fn new_variable(&mut self) -> String {
        self.names += 1;
        format!("?n{}", self.names)
    }

    /// Returns a node or a variable for one. The last variable is kept for literals and properties.
    fn node(&mut self) -> &'static str {
        if self.dice.one_in(10) { self.dice.pick(&NODES) } else { self.dice.pick(&VARIABLES[..3]) }
    }

    /// Returns two ends, which are seldom the same variable.
    fn ends(&mut self) -> (&'static str, &'static str) {
        loop {
            let ends = (self.node(), self.node());
            if ends.0 != ends.1 || self.dice.one_in(8) {
                return ends;
            }
        }
    }

    fn triple(&mut self) -> String {
        let (subject, object) = self.ends();
        match self.dice.below(20) {
            0 => format!("{} ?d {object} .", self.dice.pick(&NODES)),
            1 => format!("{subject} ?d {} .", self.dice.pick(&NODES)),
            2..=5 => format!("{subject} {} ?d .", self.dice.pick(&ATTRIBUTES)),
            6..=13 => format!("{subject} {} {object} .", self.dice.pick(&LINKS[..3])),
            _ => format!("{subject} {} {object} .", self.dice.pick(&LINKS)),
        }
    }

    fn path(&mut self) -> String {
        let p = self.dice.pick(&LINKS[..3]);
        let q = self.dice.pick(&LINKS);
        let (subject, object) = self.ends();
        // From a named node that the graph lacks, the engine misses some paths of no steps.
        let may_be_empty =
            [subject, object].iter().all(|end| end.starts_with('?') || *end == "v:t0");
        let kinds = match self.oracle {
            Oracle::Algebra => 12,
            Oracle::Engine if may_be_empty && !self.in_graph && !self.in_exists => 9,
            Oracle::Engine => 6,
        };
        let path = match self.dice.below(kinds) {
            0 => format!("{p}+"),
            1 => format!("{p}|^{q}"),
            2 => format!("{p}/{q}"),
            3 => format!("(^{p}/{q})+"),
            4 => format!("({p}|{q}/{p})"),
            5 => return format!("{} !({p}|{q}) {} .", self.dice.pick(&NODES), self.variable()),
            6 => format!("{p}*"),
            7 => format!("{p}?"),
            8 => format!("({p}?/{q})+"),
            9 => format!("({p}?/{q}*)+"),
            10 => format!("{p}*|{p}?/{q}?"),
            _ => format!("!({q}|^{p})"),
        };
        format!("{subject} {path} {object} .")
    }

    fn condition(&mut self, depth: usize) -> String {
        let a = self.variable();
        let b = self.variable();
        match self.dice.below(if depth > 0 { 17 } else { 10 }) {
            0 => format!("{a} != {b}"),
            1 => format!("{a} {} {b}", self.dice.pick(&["<", ">=", "="])),
            2 => format!("{}BOUND({a})", self.dice.pick(&["", "!"])),
            3 => format!("{a} = {}", self.dice.pick(&NODES)),
            4 => format!("{a} {} IN (v:t0, v:t1, v:t0)", self.dice.pick(&["", "NOT"])),
            5 => format!("{}({a})", self.dice.pick(&["isIRI", "!isLiteral", "!isBlank"])),
            6 => format!("STR({a}) < STR({b})"),
            7 => match self.dice.below(3) {
                0 => format!("REGEX(STR({a}), '[t-]1|^b')"),
                1 => format!(
                    "{}({a}, '{}')",
                    self.dice.pick(&["CONTAINS", "!STRSTARTS", "STRENDS"]),
                    self.dice.pick(&["b", "ed", "1"])
                ),
                _ => format!("LANG({a}) != LANG({b})"),
            },
            8 => format!(
                "COALESCE({a}, 1) != {}",
                self.dice.pick(&["1", "'b'", "'2012-01-01'^^xsd:date"])
            ),
            9 => format!("!sameTerm({a}, {b})"),
            10 => format!("({} || {})", self.condition(depth - 1), self.condition(depth - 1)),
            11 => format!("({} && {})", self.condition(depth - 1), self.condition(depth - 1)),
            12 => format!("IF({}, BOUND({a}), {a} != {b})", self.condition(depth - 1)),
            _ => {
                let outer = std::mem::replace(&mut self.in_exists, true);
                let test =
                    format!("{} EXISTS {}", self.dice.pick(&["", "NOT"]), self.group(depth - 1));
                self.in_exists = outer;
                test
            }
        }
    }

    fn aggregation(&mut self, pattern: &str) -> String {
        let key = if self.dice.one_in(4) { "" } else { self.variable() };
        let distinct = self.dice.pick(&["", "DISTINCT"]);
        let value = self.variable();
        let is_for_engine = self.oracle == Oracle::Engine;
        let aggregate = match self.dice.below(8) {
            0 => format!("COUNT({distinct} {value})"),
            1 if is_for_engine => format!("STRLEN(GROUP_CONCAT({distinct} STR({value})))"),
            1 => format!("STRLEN(GROUP_CONCAT({distinct} {value}))"),
            2 => format!("{}({distinct} {value})", self.dice.pick(&["SUM", "AVG"])),
            3 => {
                let value = if is_for_engine {
                    format!("COALESCE(STR({value}), '')")
                } else {
                    value.to_owned()
                };
                format!("{}({distinct} {value})", self.dice.pick(&["MIN", "MAX"]))
            }
            4 if !is_for_engine => "COUNT(DISTINCT *)".to_owned(),
            _ => "COUNT(*)".to_owned(),
        };
        let grouping = if key.is_empty() { "" } else { "GROUP BY" };
        format!("SELECT {key} ({aggregate} AS {}) {pattern} {grouping} {key}", self.new_variable())
    }

    fn subquery(&mut self, depth: usize) -> String {
        let pattern = self.group(depth);
        let first = self.dice.below(3);
        let shown = VARIABLES[first..first + 2].join(" ");
        match self.dice.below(4) {
            0 => format!("SELECT {shown} {pattern}"),
            1 => format!("SELECT DISTINCT {shown} {pattern}"),
            2 => {
                let [a, b] = [first, first + 1].map(|at| self.sort_key(VARIABLES[at]));
                format!("SELECT {shown} {pattern} ORDER BY ASC({a}) ASC({b}) LIMIT 4")
            }
            _ => self.aggregation(&pattern),
        }
    }

    fn element(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.dice.below(if depth > 0 { 17 } else { 8 }) {
            0 | 1 => self.path(),
            2 | 8 | 9 => format!("FILTER ({})", self.condition(depth)),
            3 => {
                let first = self.dice.below(3);
                let node = self.dice.pick(&NODES);
                let variables = VARIABLES[first..first + 2].join(" ");
                format!("VALUES ({variables}) {{ ({node} UNDEF) (v:t1 v:t0) (UNDEF {node}) }}")
            }
            4 => {
                let a = self.variable();
                let b = self.variable();
                let value = [
                    format!("COALESCE({a}, {b})"),
                    format!("{}({a})", self.dice.pick(&["STR", "LANG", "DATATYPE"])),
                    format!("{a} + 1"),
                    self.condition(depth),
                ];
                format!("BIND ({} AS {})", value[self.dice.below(4)], self.new_variable())
            }
            10 | 11 => format!("OPTIONAL {}", self.group(inner)),
            12 if !self.in_exists => format!("MINUS {}", self.group(inner)),
            12 => format!("?a a ?b MINUS {{ ?a {} ?c }}", self.dice.pick(&LINKS)),
            13 => format!("{} UNION {}", self.group(inner), self.group(inner)),
            14 => format!("{{ {} }}", self.subquery(inner)),
            15 if !self.in_graph => {
                self.in_graph = true;
                let graph = format!(
                    "GRAPH {} {}",
                    self.dice.pick(&["?g", "?g", NODES[4]]),
                    self.group(inner)
                );
                self.in_graph = false;
                graph
            }
            16 => self.group(inner),
            _ => self.triple(),
        }
    }

    fn group(&mut self, depth: usize) -> String {
        let first = self.triple();
        let rest: Vec<String> =
            (0..self.dice.below(3) + depth.min(1)).map(|_| self.element(depth)).collect();
        format!("{{ {first} {} }}", rest.join(" "))
    }
}
