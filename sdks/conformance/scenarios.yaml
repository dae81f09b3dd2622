a result comes back, with text and large integers unchanged:
  - {worker: work}
  - {client: call, args: [{give: "é☃\u0000\"\n"}, {give: 9007199254740993}, {give: null}], expect: ["é☃\u0000\"\n", 9007199254740993, null]}

options reach the job, and a request id and a name each make one job:
  - client: enqueue
    options: {priority: 0, delay: 3600, max_attempts: 4, run_timeout: 1.5, name: n, key: k, tags: [a, b], metadata: {m: v}, expire_after: 7200}
    request_id: $queue
    save: a
  - {client: enqueue, options: {name: n}, expect: {id: $a, existing: true}}
  - {client: enqueue, request_id: $queue, error: REQUEST_ID_REUSED}
  - {client: enqueue, options: {name: n, unique: {on_conflict: reject}}, error: NAME_TAKEN}
  - rpc: JobService/GetJob
    request: {job: {id: $a}}
    expect: {job: {state: JOB_STATE_SCHEDULED, maxAttempts: 4, timeout: 1.500s, key: k, tags: [a, b], metadata: {m: v}, expireTime: "~T"}}
  - {client: outcome, job: $a, timeout: 0, expect: {status: pending}}
  - {client: outcome, job: nothing, expect: {status: not_found}}

a workflow runs in order, and a job reads the results that it waited for:
  - {worker: work}
  - client: workflow
    jobs: [{args: [{dependency: first}], options: {after: [first]}}, {args: [{give: 7}], options: {label: first}}]
    save: a
  - {client: outcome, job: $a, expect: {value: [[7]]}}

an operator suspends, filters, moves and resumes:
  - {client: enqueue, options: {tags: [go]}, save: a}
  - {client: enqueue, save: b}
  - {client: suspend}
  - {worker: work}
  - {client: filter, states: [ready], expect: [$a, $b]}
  - {client: move, tags: [go], to: $queue.other, expect: 1}
  - {client: resume}
  - {client: outcome, job: $b, expect: {status: succeeded}}
  - {client: filter, states: [ready], expect: []}

a watcher sees progress, and a log is stored:
  - {client: enqueue, args: [{log: a line}, {progress: 0.5}, {gate: go}, {log: the last}], save: a}
  - {client: watch, job: $a, later: events}
  - {event: watching}
  - {worker: work}
  - {rpc: JobService/GetJob, request: {job: {id: $a}}, expect: {job: {progress: {fraction: 0.5}}}}
  - {worker: open, gate: go}
  - {await: events, expect: [started, progress, finished]}
  - {rpc: JobService/ReadLog, request: {job: {id: $a}}, expect: {lines: [{text: a line}, {text: the last}]}}

each nack has its effect, and a computed delay is clamped:
  - {worker: work}
  - {client: enqueue, args: [{throw: boom}], save: thrown}
  - {client: outcome, job: $thrown, expect: {status: failed, error: "~boom"}}
  - {client: enqueue, args: [{nack: give_up}], options: {max_attempts: 9}, save: a}
  - {client: outcome, job: $a, expect: {status: failed, error: give_up}}
  - {client: enqueue, args: [{nack: cancel}], save: b}
  - {client: outcome, job: $b, expect: {status: cancelled}}
  - client: call
    args: [{nack: release, run: 1}, {nack: snooze, after: -1, run: 2}, {nack: retry, after: -1, run: 3}, {nack: fail, run: 4}, {attempt: true}]
    options: {max_attempts: 3}
    expect: [3]
  - {client: enqueue, args: [{nack: move, to: $queue.other}], save: c}
  - {rpc: JobService/GetJob, request: {job: {id: $c}}, expect: {job: {queue: $queue.other}}}
  - {client: enqueue, task: unheard of, save: d}
  - {rpc: JobService/GetJob, request: {job: {id: $d}}, expect: {job: {wait: {reason: WAIT_REASON_UNKNOWN_TASK}}}}

large results are split over messages, and one that is too large fails alone:
  - {worker: work}
  - client: workflow
    jobs: [&large {args: [{say: began}, {gate: go}, {text: 3000000}]}, *large, *large, *large, *large, *large, *large, {args: [{text: 20000000}]}]
  - {event: began, times: 7}
  - {proxy: refuse}
  - {worker: open, gate: go}
  - {proxy: heal}
  - {rpc: AdminService/GetStatus, request: {queue: $queue}, expect: {queues: [{counts: {succeeded: "7", failed: "1"}}]}}
  - {rpc: AdminService/FilterJobs, request: {filter: {queue: $queue, states: [JOB_STATE_FAILED]}}, expect: {jobs: [{errors: [{kind: JOB_ERROR_KIND_BAD_RESULT}]}]}}
  - {event: began, times: 7}

init is retried, state lasts, and is made anew after an error or an order:
  - {worker: work, slots: 1, failing_inits: 2}
  - {client: call, args: [{state: true}], expect: [3]}
  - {client: enqueue, args: [{nack: fail}]}
  - {client: call, args: [{state: true}], expect: [3]}
  - {client: enqueue, args: [{throw: boom}]}
  - {client: call, args: [{state: true}], expect: [4]}
  - {rpc: AdminService/ReinitializeWorkers, request: {workers: {queue: $queue}}}
  - {event: init 5}
  - {client: call, args: [{state: true}], expect: [5]}

a forced cancel and a timeout reach the handler, and free its slot:
  - {worker: work, slots: 1}
  - {client: enqueue, args: [{say: began}, {gate: never}], save: a}
  - {event: began}
  - {client: cancel, job: $a, expect: in_progress}
  - {client: cancel, job: $a, force: true, expect: cancelled}
  - {event: cancelled, times: 1}
  - {client: enqueue, args: [{gate: never}], options: {run_timeout: 0.2}, save: b}
  - {client: outcome, job: $b, expect: {status: failed}}
  - {event: cancelled, times: 2}
  - {client: call, expect: []}

a worker keeps its job across a cut, and asks for credit again:
  - {worker: work, slots: 2}
  - {client: enqueue, args: [{say: began}, {gate: go}], save: a}
  - {event: began}
  - {proxy: cut}
  - {client: call, expect: []}
  - {worker: open, gate: go}
  - {rpc: JobService/GetJob, request: {job: {id: $a}}, expect: {job: {state: JOB_STATE_SUCCEEDED, runs: 1}}}

a worker leaves a silent server, and sends its unconfirmed result again:
  - {worker: work}
  - {client: enqueue, args: [{say: began}, {gate: go}], save: a}
  - {event: began}
  - {proxy: black_hole}
  - {worker: open, gate: go}
  - {rpc: JobService/GetJob, request: {job: {id: $a}}, expect: {job: {state: JOB_STATE_SUCCEEDED, runs: 1}}}

a worker that was away for a lease lets go of its job, and gets its slot back:
  - {worker: work, slots: 1}
  - {client: enqueue, args: [{say: began}, {gate: never, run: 1}], save: a}
  - {event: began}
  - {proxy: refuse}
  - {rpc: JobService/GetJob, request: {job: {id: $a}}, expect: {job: {state: JOB_STATE_READY, losses: 1}}}
  - {proxy: heal}
  - {event: cancelled}
  - {client: outcome, job: $a, expect: {status: succeeded}}

an enqueue whose answer is lost is repeated, and makes one job:
  - {client: enqueue, save: a}
  - {proxy: lose_answers}
  - {client: enqueue, later: b}
  - {rpc: AdminService/GetStatus, request: {queue: $queue}, expect: {queues: [{counts: {ready: "2"}}]}}
  - {proxy: heal}
  - {await: b, save: b}
  - {client: filter, states: [ready], expect: [$a, $b]}

a wait outlasts an outage, and a dead address is passed over:
  - {client: enqueue, server: [$dead, $proxy], save: a}
  - {client: outcome, server: [$dead, $proxy], job: $a, later: outcome}
  - {proxy: refuse}
  - {worker: work, server: [$dead, $direct]}
  - {rpc: JobService/GetJob, request: {job: {id: $a}}, expect: {job: {state: JOB_STATE_SUCCEEDED}}}
  - {proxy: heal}
  - {await: outcome, expect: {status: succeeded}}
  - {client: enqueue, server: [$dead], error: unavailable}

a bad token is refused, and stops a pool:
  - {client: enqueue, token: not-the-secret-of-anyone, error: UNAUTHENTICATED}
  - {worker: work, token: not-the-secret-of-anyone, error: UNAUTHENTICATED}

a drained worker finishes its job, and takes more once it is resized:
  - {worker: work, slots: 2}
  - {client: enqueue, args: [{say: began}, {gate: go}], save: a}
  - {event: began}
  - {rpc: AdminService/DrainWorkers, request: {workers: {queue: $queue}}}
  - {rpc: AdminService/ListWorkers, request: {queue: $queue}, expect: {workers: [{slots: null, busy: 1}]}}
  - {client: enqueue, save: b}
  - {worker: open, gate: go}
  - {client: outcome, job: $a, expect: {status: succeeded}}
  - {client: outcome, job: $b, timeout: 0, expect: {status: pending}}
  - {rpc: AdminService/ResizeWorkers, request: {workers: {queue: $queue}, slots: 1}}
  - {client: outcome, job: $b, expect: {status: succeeded}}

a stopping worker lets a job finish, and hands back one that reaches a step:
  - {worker: work, grace: 60}
  - {client: enqueue, args: [{say: began}, {gate: go}], save: a}
  - {client: enqueue, args: [{say: began}, {gate: go}, {step: next, value: 1}], save: b}
  - {event: began, times: 2}
  - {worker: stop, later: stopped}
  - {rpc: AdminService/ListWorkers, request: {queue: $queue}, expect: {workers: [{slots: null}]}}
  - {worker: open, gate: go}
  - {await: stopped}
  - {client: outcome, job: $a, timeout: 0, expect: {status: succeeded}}
  - {rpc: JobService/GetJob, request: {job: {id: $b}}, expect: {job: {state: JOB_STATE_READY, attempts: null, stepCount: null}}}

a job that outlasts the grace is handed back at no cost:
  - {worker: work, grace: 0}
  - {client: enqueue, args: [{say: began}, {gate: never}], save: a}
  - {event: began}
  - {worker: stop}
  - {rpc: JobService/GetJob, request: {job: {id: $a}}, expect: {job: {state: JOB_STATE_READY, attempts: null, losses: null}}}

steps that began in one language go on in another:
  - {worker: work}
  - client: enqueue
    args:
      - {step: a, value: {n: 9007199254740993, list: [null, é]}}
      - {step: nothing, value: null}
      - {checkpoint: 7, run: 1}
      - {children: 3}
      - {signal: late, timeout: 0}
      - {signal: go}
      - {sleep: nap, seconds: 0.05}
      - {last_checkpoint: true}
    save: a
  - {rpc: JobService/GetJob, request: {job: {id: $a}}, expect: {job: {wait: {message: "~'go'"}}}}
  - {worker: stop}
  - {second: work, slots: 1}
  - {client: signal, job: $a, name: go, value: [1], expect: true}
  - {client: outcome, job: $a, expect: {value: [{n: 9007199254740993, list: [null, é]}, null, [[0], [1], [2]], timed out, [1], 7]}}
  - {event: body a, times: 1}
  - {event: body nothing, times: 1}
  - {client: signal, job: $a, name: late, error: JOB_FINISHED}

a step is recorded once although its answer is lost, and one that is too large fails the job:
  - {worker: work}
  - {client: enqueue, args: [{step: first, value: 0}, {say: began}, {gate: go}, {step: a, value: 1}], save: a}
  - {event: began}
  - {proxy: lose_answers}
  - {worker: open, gate: go}
  - {rpc: JobService/GetJob, request: {job: {id: $a}}, expect: {job: {stepCount: 2}}}
  - {proxy: heal}
  - {client: outcome, job: $a, expect: {value: [0, 1]}}
  - {event: body a, times: 1}
  - {client: enqueue, args: [{step: huge, text: 4000000}], options: {max_attempts: 9}, save: b}
  - {client: outcome, job: $b, expect: {status: failed, error: "~'huge'"}}

a handler that burns the processor keeps its job:
  - {worker: work}
  - {client: enqueue, args: [{burn: $burn}], save: a}
  - {client: outcome, job: $a, expect: {status: succeeded}}
  - {rpc: JobService/GetJob, request: {job: {id: $a}}, expect: {job: {runs: 1}}}
