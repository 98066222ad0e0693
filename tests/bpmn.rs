//! What `bpmn` tells the author of a process. The expected results are model-labelled.

mod game;

use serde_json::Value;

use crate::common::hrg;

/// Each fault and warning of each page, such as `fault reached ship`, with the field `detail` last.
fn told(answers: &[Value], detail: &str) -> String {
    let mut all = Vec::new();
    for answer in answers {
        assert_eq!(answer["verdict"] == "accepted", answer["faults"][0].is_null(), "{answer}");
        for kind in ["fault", "warning"] {
            for it in answer[format!("{kind}s")].as_array().into_iter().flatten() {
                let detail =
                    it[detail].to_string().replace("\\\"", "'").replace(['"', '[', ']'], "");
                all.push(format!("{kind} {} {detail}", it["name"].as_str().unwrap()));
            }
        }
    }
    all.join("; ")
}

/// A process from words. `task:a` is an element, and `+timer`, `,name=A` and `@host` give it a
/// definition, an attribute and an activity, which with `@@` it does not interrupt. `a>b>c` are
/// flows, `a?b` is one with a condition, and `a/b` one with the id `else`.
fn process(id: &str, words: &str) -> String {
    let element = |word: &str| {
        let Some((kind, rest)) = word.split_once(':') else {
            let (sign, id, condition) = match () {
                () if word.contains('?') => {
                    ('?', "", "<conditionExpression>c</conditionExpression>")
                }
                () if word.contains('/') => ('/', "id='else'", ""),
                () => ('>', "", ""),
            };
            let ends: Vec<_> = word.split(sign).collect();
            let flow = |it: &[&str]| {
                let ends = format!("sourceRef='{}' targetRef='{}'", it[0], it[1]);
                format!("<sequenceFlow {id} {ends}>{condition}</sequenceFlow>")
            };
            return ends.windows(2).map(flow).collect();
        };
        let kind = match kind {
            "xor" => "exclusiveGateway",
            "and" => "parallelGateway",
            "or" => "inclusiveGateway",
            "start" => "startEvent",
            "end" => "endEvent",
            "on" => "boundaryEvent",
            kind => kind,
        };
        let rest = rest.replace("@@", ",cancelActivity=false@").replace('@', ",attachedToRef=");
        let (rest, trigger) = rest.split_once('+').unwrap_or((&rest, ""));
        let definition = match trigger {
            "" => String::new(),
            "cycle" => {
                "<timerEventDefinition><timeCycle>R/PT1H</timeCycle></timerEventDefinition>".into()
            }
            _ => format!("<{trigger}EventDefinition name='on'/>"),
        };
        let attributes = rest.replace('=', "='").replace(',', "' ");
        format!("<{kind} id='{attributes}' default='else'>{definition}</{kind}>")
    };
    format!("<process id='{id}'>{}</process>", words.split(' ').map(element).collect::<String>())
}

fn answers(inside: &str) -> Vec<Value> {
    hrg(&["parse", "bpmn", "-", "--json"], format!("<definitions>{inside}</definitions>")).lines()
}

/// Each process has the start `s` and the end `z`.
fn assert_told(detail: &str, cases: &[(&str, &str)]) {
    for (words, expected) in cases {
        let answers = answers(&process("p", &format!("start:s end:z {words}")));
        assert_eq!((answers.len(), &*told(&answers, detail)), (1, *expected), "{words}");
    }
}

#[test]
fn each_file_gets_what_it_deserves() {
    for (file, expected) in [
        ("boundary-no-flow", "fault choice-into-sync a,join; warning dead-end late"),
        ("boundary-repeats", "fault repeating-event msg,j"),
        ("condition-and-default", ""),
        ("dead-end-task", "warning dead-end fix"),
        ("error-end-in-fork", ""),
        ("flow-dangling", "fault loose-arrow b"),
        ("flow-into-start", "fault into-start start,g"),
        ("flow-out-of-end", "fault out-of-end end,b"),
        ("last-task-twice", "fault fork-into-merge f,ship"),
        ("link-uncaught", "fault link-uncaught jump"),
        ("lone-condition", "warning lone-condition a"),
        ("lone-task", "fault reached ship"),
        ("message-deadlock", "warning message-wait awaitGoods; warning message-wait awaitMoney"),
        ("parallel-event-gateway-sound", ""),
        ("parallel-event-gateway", "fault fork-into-merge g,ship"),
        ("reminder-in-fork", ""),
        ("side-path-ends", ""),
        (
            "start-end-unjoined",
            "fault unconnected start; fault reached pay; fault reached a; fault reached end; \
             warning dead-end ship; warning dead-end b",
        ),
        ("start-quantity", "warning token-quantity a"),
        ("subprocess-no-flow", "fault unconnected s2; fault reached x; fault reached e2"),
        ("terminate-in-fork", ""),
    ] {
        let run = hrg(&["parse", "bpmn", &format!("tests/defaults/{file}.bpmn"), "--json"], "");
        assert_eq!(told(&run.lines(), "boxes"), expected, "{file}");
        assert_eq!(run.code, i32::from(expected.contains("fault")), "{file}");
    }
}

#[test]
fn a_mend_is_one_that_can_be_drawn() {
    assert_told(
        "help",
        &[
            ("xor:g s>g>z g>s", "fault into-start without arrow 'g' -> 's' it would be accepted"),
            // A flow from the task would run beside the one that it has.
            ("task:a on:b@a task:x s>a>z b>z x>z", "fault reached null"),
            (
                "xor:g task:x s>g>z g>z x>z",
                "fault reached with a sequence flow from 'g' to 'x' it would be accepted",
            ),
        ],
    );
}

#[test]
fn sound_processes_need_not_nest() {
    assert_told(
        "boxes",
        &[
            ("or:m task:a xor:g s>m>a>g>z g>m", ""),
            ("or:f or:j xor:m task:a s>f f?j f?j j>m f/m m>a>z", ""),
            ("and:f task:a task:b on:e@a+error end:k+terminate and:j s>f>a>j>z f>b>j e>k", ""),
            ("and:f task:a task:b on:e@@a+cycle task:r and:j s>f>a>j>z f>b>j e>r>z", ""),
            ("and:f task:a task:b task:c and:j s>f>a>j>z f>b>j a?c c>z", ""),
            ("task:a on:e@@a+timer or:j s>a>j>z e>j", ""),
            ("task:a on:e@a+compensate task:undo,isForCompensation=true s>a>z", ""),
            ("receiveTask:r,instantiate=true task:a s>a>z r>a", ""),
        ],
    );
}

#[test]
fn each_flaw_is_told_once_and_by_its_name() {
    assert_told(
        "boxes",
        &[
            ("and:j xor:g s>j>g>z g>j", "fault loop-into-sync j"),
            ("xor:m and:f xor:g s>m>f>g>z g>m f>z", "fault fork-in-loop f"),
            ("task:a xor:m s>a a?m a?m m>z", "fault fork-into-merge a,m"),
            ("xor:g and:j end:k+terminate s>g>j>z g>j g>k", "fault choice-into-sync g,j"),
            (
                "xor:g and:j and:f xor:m s>g>j>f>m>z g>j f>m",
                "fault choice-into-sync g,j; fault fork-into-merge f,m",
            ),
            ("task:a on:e@@a+cycle or:j s>a>j>z e>j", "fault repeating-event e,j"),
            ("task:a on:e@a xor:g s>g>a>z g>e>z", "fault into-boundary e"),
            (
                "intermediateThrowEvent:t+link intermediateCatchEvent:c+link \
                 intermediateCatchEvent:d+link s>t c>z d>z",
                "fault link-caught-twice d; fault reached c",
            ),
        ],
    );
}

#[test]
fn what_is_doubtful_gets_a_warning() {
    assert_told(
        "boxes",
        &[
            ("task:a on:e@@a+timer xor:g s>a>g>z g>a e>z", "warning overlapping-path e"),
            ("and:f complexGateway:j s>f>j>z f>j", "warning complex-gateway j"),
            ("and:f s>f>z f?z", "warning ignored-condition f"),
            ("xor:g s>g>z g?z g/z", "warning missing-condition g"),
            ("and:f task:a,startQuantity=2 s>f>a>z f>a", "warning token-quantity a"),
            ("task:a on:e@a s>a>z", "warning dead-end e"),
        ],
    );
}

#[test]
fn an_escalation_ends_every_path_if_it_interrupts() {
    let inner = process("a", "start:t and:f xor:g and:j end:y end:k+escalation t>f>g>j>y f>j g>k");
    let inner = inner.replace("process", "subProcess") + "</process>";
    for (at, expected) in [("@", ""), ("@@", "fault choice-into-sync g,j")] {
        let outer = process("p", &format!("start:s end:z on:e{at}a+escalation s>a>z e>z"));
        assert_eq!(told(&answers(&outer.replace("</process>", &inner)), "boxes"), expected);
    }
}

#[test]
fn an_element_with_no_name_goes_by_its_neighbours() {
    assert_told(
        "message",
        &[
            (
                "task:a,name=Check xor:g and:j task:b,name=Ship s>a>g>j>b>z g>j",
                "fault choice-into-sync the parallel gateway before 'Ship' waits for every path, \
                 but the choice at the exclusive gateway after 'Check' may leave one out",
            ),
            (
                "task:a,name=Wait on:e@a+timer task:b s>a>z e>b",
                "warning dead-end the task 2 steps after 'Wait' leads nowhere, and is no end event",
            ),
            (
                "task:a,name=Wait on:e@a+timer s>a>z",
                "warning dead-end the timer boundary event on 'Wait' leads nowhere, and is no end event",
            ),
        ],
    );
}

#[test]
fn a_pool_may_wait_for_a_message_that_comes() {
    let buyer = "start:s sendTask:ask receiveTask:get end:z s>ask>get>z";
    let patient = format!("{buyer} on:late@get+timer late>z");
    let seller = "start:t+message sendTask:give end:y t>give>y";
    let picky = "start:t+message xor:g sendTask:give end:y t>g>give>y g>y";
    let flows = "<collaboration><messageFlow sourceRef='ask' targetRef='t'/>\
                 <messageFlow sourceRef='give' targetRef='get'/></collaboration>";
    let starved = "warning message-wait 'get' may wait for ever: its message does not come if 'g' leads to 'y'";
    for (buyer, seller, expected) in
        [(buyer, seller, ""), (buyer, picky, starved), (&patient, picky, "")]
    {
        let file = [flows, &process("a", buyer), &process("b", seller)].concat();
        assert_eq!(told(&answers(&file), "message"), expected);
    }
}

#[test]
fn a_chain_of_checks_with_a_chain_of_rungs_takes_little_memory() {
    let rung = |n| format!("xor:c{n} task:r{n} c{n}>r{n}>r{0} c{n}>c{0} ", n + 1);
    let rest = "start:s end:z end:r10000 and:c10000 and:j s>c0 c10000>j>z c10000>j";
    let file = process("p", &((0..10_000).map(rung).collect::<String>() + rest));
    let run = hrg(
        &["parse", "bpmn", "-", "--max-memory", "100"],
        format!("<definitions>{file}</definitions>"),
    );
    assert_eq!(run.code, 0, "{}", run.err);
}
