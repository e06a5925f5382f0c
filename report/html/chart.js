// Draws each .chart from its data: a lane a machine, a row a step. Only the rows near the view
// exist at any time. The program's text enters the page through textContent alone.
"use strict";

const ROW = 30;
const GUTTER = 56;
const CHARACTER = 7.3;
const SPARE_ROWS = 20;
const QUEUE_SHOWN = 50;

// Spells out characters that would be invisible or would reorder the text.
function visible(text) {
  return String(text).replace(
    /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (character) => "\\u" + character.charCodeAt(0).toString(16).padStart(4, "0"));
}

function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = visible(text);
  return parent.appendChild(element);
}

function fitted(text, pixels) {
  const room = Math.floor(pixels / CHARACTER);
  return text.length <= room ? text : text.slice(0, room - 1) + "…";
}

function messageText({event, payload}) {
  if (!payload) return event;
  return payload.startsWith("(") ? event + payload : `${event}(${payload})`;
}

const placeText = ({file, line}) => (line ? `${file}:${line}` : "");
const effectsOf = (step) => [...(step.machine ? [step] : []), ...(step.others ?? [])];

// The machines that exist after a step, with their states, variables and queues.
function machinesAfter({machines, steps}, last) {
  const byName = new Map();
  for (const machine of machines.filter(({born}) => born <= last)) {
    byName.set(machine.name, {...machine, variables: new Map(machine.variables), queue: new Map()});
  }
  for (const step of steps.slice(1, last + 1)) {
    for (const effect of effectsOf(step)) {
      const machine = byName.get(effect.machine);
      if (!machine) continue;
      machine.state = effect.next_state ?? machine.state;
      for (const {name, after} of effect.changes ?? []) machine.variables.set(name, after);
    }
    const actor = byName.get(step.machine);
    if (step.action === "halt") {
      actor.halted = true;
      actor.queue.clear();
    } else if (step.action !== "send") {
      actor.queue.delete(step.message);
    } else if (!step.dropped) {
      byName.get(step.target)?.queue.set(step.message, step);
    }
  }
  return [...byName.values()];
}

function describeStep(panel, {steps, error, repeats_from: repeatsFrom}, index) {
  const step = steps[index];
  add(panel, "h3", {}, index === 0 ? "Start" : `Step ${index} of ${steps.length - 1}`);
  if (index > 0) add(panel, "p", {}, `${step.machine} in ${step.state} ${step.text}`);
  add(panel, "p", {class: "muted"}, placeText(step));
  if (repeatsFrom && index >= repeatsFrom) {
    add(panel, "p", {class: "warning"}, `Steps ${repeatsFrom} to ${steps.length - 1} repeat.`);
  }
  for (const choice of step.choices ?? []) {
    add(panel, "p", {}, `chooses ${choice.value} at ${placeText(choice)}`);
  }
  for (const {machine, output} of effectsOf(step)) {
    for (const line of output ?? []) add(panel, "p", {}, `${machine} prints: ${line}`);
  }
  if (error && index === steps.length - 1) {
    add(panel, "p", {class: "error"}, error.message);
    add(panel, "p", {class: "muted"}, placeText(error));
  }
}

function describeMachine(panel, machine, step, isLast) {
  const effect = effectsOf(step).find((each) => each.machine === machine.name);
  const box = add(panel, "div", {class: "machine"});
  const title = add(box, "p");
  add(title, "b", {}, machine.name);
  title.append(" in ");
  add(title, "span", effect?.next_state ? {class: "changed"} : {}, machine.state);
  const status = machine.halted ? "halted" : isLast && !machine.monitor && machine.last_status;
  if (status) add(title, "span", {class: "muted"}, `, ${status}`);

  for (const [name, value] of machine.variables) {
    const change = effect?.changes?.find((each) => each.name === name);
    add(box, "pre", change ? {class: "changed", title: visible(`was ${change.before}`)} : {},
        `${name} = ${value}`);
  }
  if (machine.monitor) return;
  const queue = add(box, "p", {class: "queue"});
  add(queue, "span", {class: "muted"}, machine.queue.size ? "queue " : "empty queue");
  for (const send of [...machine.queue.values()].slice(0, QUEUE_SHOWN)) {
    add(queue, "code", {class: send === step ? "message changed" : "message"}, messageText(send));
  }
  if (machine.queue.size > QUEUE_SHOWN) queue.append(`and ${machine.queue.size - QUEUE_SHOWN} more`);
}

class Chart {
  constructor(root) {
    this.data = JSON.parse(root.querySelector("script").textContent);
    this.last = this.data.steps.length - 1;
    this.laneOf = new Map(this.data.machines.map(({name}, lane) => [name, lane]));
    for (const part of ["lanes", "heads", "sheet", "inspector"]) {
      this[part] = root.querySelector("." + part);
    }
    this.svg = root.querySelector("svg");
    this.slider = root.querySelector("[type=range]");
    this.slider.max = this.last;
    this.layOut();
    this.listen(root);
    const asked = /^#step(\d+)$/.exec(location.hash);
    this.select(asked ? Number(asked[1]) : this.last);
  }

  layOut() {
    const {machines} = this.data;
    this.lane = Math.max(132, Math.floor((this.lanes.clientWidth - GUTTER - 16) / machines.length));
    this.width = GUTTER + this.lane * machines.length;
    this.heads.replaceChildren();
    this.heads.style.cssText = `width: ${this.width}px; padding-left: ${GUTTER}px`;
    this.sheet.style.cssText = `width: ${this.width}px; height: ${(this.last + 2) * ROW}px`;
    for (const {name, monitor} of machines) {
      add(this.heads, "div",
          {class: monitor ? "monitor" : "", title: name, style: `width: ${this.lane}px`}, name);
    }
  }

  listen(root) {
    const search = root.querySelector("[type=search]");
    this.lanes.addEventListener("scroll", () => this.draw());
    this.lanes.addEventListener("keydown", (event) => {
      if (this.move(event.key)) event.preventDefault();
    });
    this.sheet.addEventListener("click", ({clientY}) => {
      this.select(Math.floor((clientY - this.sheet.getBoundingClientRect().top) / ROW), false);
    });
    this.slider.addEventListener("input", () => this.select(Number(this.slider.value)));
    search.addEventListener("keydown", ({key}) => {
      search.classList.toggle("missing", key === "Enter" && !this.find(search.value));
    });
    for (const button of root.querySelectorAll("button")) {
      button.addEventListener("click", () => this.move(button.dataset.key));
    }
    addEventListener("resize", () => {
      this.layOut();
      this.draw();
    });
  }

  move(key) {
    const by = {ArrowUp: -1, ArrowDown: 1, PageUp: -20, PageDown: 20, Home: -Infinity, End: Infinity};
    if (key in by) this.select(this.selected + by[key]);
    return key in by;
  }

  // Selects the next step that mentions the text, going round at the end.
  find(text) {
    for (let distance = 1; distance <= this.last + 1; ++distance) {
      const index = (this.selected + distance) % (this.last + 1);
      let found = false;
      JSON.stringify(this.data.steps[index], (_, value) => {
        found ||= typeof value === "string" && value.toLowerCase().includes(text.toLowerCase());
        return value;
      });
      if (found) {
        this.select(index);
        return true;
      }
    }
    return false;
  }

  select(wanted, scroll = true) {
    const index = Math.max(0, Math.min(this.last, wanted));
    const step = this.data.steps[index];
    this.selected = index;
    this.slider.value = index;
    this.inspector.replaceChildren();
    describeStep(this.inspector, this.data, index);
    // Those that the step involves come first, so that they show without scrolling.
    const involved = new Set([step.target, ...effectsOf(step).map(({machine}) => machine)]);
    const rank = ({name}) => (name === step.machine ? 0 : involved.has(name) ? 1 : 2);
    for (const machine of machinesAfter(this.data, index).sort((a, b) => rank(a) - rank(b))) {
      describeMachine(this.inspector, machine, step, index === this.last);
    }
    if (scroll) this.reveal(index * ROW, this.x(step.machine));
    this.draw();
  }

  reveal(top, x) {
    const view = this.lanes;
    const within = (value, least, most) => Math.min(Math.max(value, least), most);
    view.scrollTop = within(view.scrollTop, top + 4 * ROW - view.clientHeight, top - 2 * ROW);
    view.scrollLeft = within(view.scrollLeft, x + this.lane - view.clientWidth, x - this.lane);
  }

  x(machine) {
    return GUTTER + ((this.laneOf.get(machine) ?? 0) + 0.5) * this.lane;
  }

  draw() {
    const {scrollTop, clientHeight} = this.lanes;
    const first = Math.max(0, Math.floor(scrollTop / ROW) - SPARE_ROWS);
    const last = Math.min(this.last, Math.ceil((scrollTop + clientHeight) / ROW) + SPARE_ROWS);
    const height = (last - first + 2) * ROW;
    this.svg.replaceChildren();
    this.svg.style.cssText = `top: ${first * ROW}px; width: ${this.width}px; height: ${height}px`;
    const y = (index) => Math.max(-ROW, Math.min(height + ROW, (index - first + 0.5) * ROW));

    const band = (index, kind) =>
      add(this.svg, "rect", {class: kind, y: y(index) - ROW / 2, width: this.width, height: ROW});
    if (this.data.repeats_from) {
      this.drawRound(y);
    } else if (this.data.error) {
      band(this.last, "failing");
    }
    if (!this.data.error || this.data.repeats_from || this.selected < this.last) {
      band(this.selected, "selected");
    }
    for (const {name, born} of this.data.machines) {
      add(this.svg, "path", {class: "life", d: `M${this.x(name)} ${y(born)}V${y(this.last + 0.5)}`});
    }
    this.drawWait(y);
    for (let index = first; index <= last; ++index) this.drawStep(index, y(index));
  }

  // Shades the steps that repeat, with an arrow from their end back to their start.
  drawRound(y) {
    const [top, bottom] = [y(this.data.repeats_from) - ROW / 2, y(this.last) + ROW / 2];
    const left = this.lanes.scrollLeft + 6;
    add(this.svg, "rect", {class: "repeating", y: top, width: this.width, height: bottom - top});
    add(this.svg, "path", {class: "again", d: `M${left + 12} ${bottom - 4}H${left}V${top + 4}h12m-5 -4l5 4l-5 4`});
    add(this.svg, "text", {class: "repeats", x: left, y: bottom + 14}, "repeats for ever");
  }

  // Marks the time that the selected step's message spends in its queue.
  drawWait(y) {
    const {steps} = this.data;
    const {message} = steps[this.selected];
    if (!message) return;
    const sent = steps.findIndex((step) => step.message === message);
    const taken = steps.findLastIndex((step) => step.message === message);
    if (steps[sent].dropped) return;
    const end = y(taken > sent ? taken : this.last + 0.5);
    add(this.svg, "path", {class: "wait", d: `M${this.x(steps[sent].target)} ${y(sent)}V${end}`});
  }

  drawStep(index, y) {
    const step = this.data.steps[index];
    const row = add(this.svg, "g", {class: "step"});
    add(row, "title", {}, index === 0 ? "start" : `${step.machine} ${step.text}`);
    if (["send", "create"].includes(step.action) && this.laneOf.has(step.target)) {
      this.drawArrow(row, step, y);
    } else if (index > 0) {
      const plain = {dequeue: messageText(step), null: "null", local: "local code",
                     observe: `shows ${messageText(step)}`}[step.action];
      const failed = this.data.error && !this.data.repeats_from && index === this.last;
      this.drawBox(row, step.machine, y, plain ?? step.text, failed ? "failed" : step.action,
                   step.next_state);
    }
    for (const other of step.others ?? []) {
      if (index === 0) {
        this.drawBox(row, other.machine, y, other.next_state ?? other.state, "start");
      } else if (other.machine !== step.target) {
        add(row, "circle", {class: "seen", cx: this.x(other.machine), cy: y + 5, r: 4});
      }
    }
    const x = this.lanes.scrollLeft + GUTTER - 8;
    add(row, "text", {class: "ordinal", x, y: y + 4, "text-anchor": "end"}, index || "start");
  }

  drawBox(row, machine, y, text, kind, entered) {
    const x = this.x(machine);
    const room = kind === "start" ? this.lane : 2 * Math.min(this.lane, x - GUTTER, this.width - x);
    const label = fitted(text, room - 16);
    const width = label.length * CHARACTER + 12;
    add(row, "rect", {class: `box ${kind}`, x: x - width / 2, y: y - 10, width, height: 20, rx: 4});
    add(row, "text", {x, y: y + 4, "text-anchor": "middle"}, label);
    if (entered) this.drawEntered(row, entered, x, y, width / 2, 1);
  }

  // Names a new state beside a mark: on the given side, or on the other if it has no room.
  drawEntered(row, state, x, y, clearance, wanted) {
    const text = `→ ${state}`;
    const end = x + wanted * (clearance + 6 + text.length * CHARACTER);
    const side = end < GUTTER || end > this.width ? -wanted : wanted;
    add(row, "text", {class: "entered", x: x + side * (clearance + 6), y: y + 4,
                      "text-anchor": side < 0 ? "end" : "start"}, text);
  }

  drawArrow(row, step, middle) {
    const [from, to, y] = [this.x(step.machine), this.x(step.target), middle + 5];
    const side = to < from ? -1 : 1;
    const line = from === to ? `M${from} ${y - 10}h18v10H${to + 3}m6 -4l-6 4l6 4`
                             : `M${from} ${y}H${to}m${-7 * side} -4l${7 * side} 4l${-7 * side} 4`;
    add(row, "path", {class: `arrow ${step.dropped ? "dropped" : step.action}`, d: line});
    add(row, "circle", {class: "dot", cx: from, cy: from === to ? y - 10 : y, r: 3});
    const text = step.action === "create" ? `new ${step.target}` : messageText(step);
    const x = from + side * (from === to ? 24 : 8);
    const room = Math.max(Math.abs(to - from) - 12, this.lane * 1.5);
    add(row, "text", {x, y: y - 5, "text-anchor": side < 0 ? "end" : "start"},
        fitted(text, Math.min(room, side < 0 ? x - GUTTER : this.width - x)));
    if (step.next_state) this.drawEntered(row, step.next_state, from, y + 7, 2, -side);
  }
}

for (const root of document.querySelectorAll(".chart")) new Chart(root);
