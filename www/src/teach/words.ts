import { choice } from "../choice";
import { el, field } from "../dom";
import type { Prediction } from "../playground/types";

function line(maxlength: number, required = false): HTMLInputElement {
  return el("input", { type: "text", maxlength, required });
}

function prose(rows: number, required = false): HTMLTextAreaElement {
  return el("textarea", { rows, maxlength: 4000, required });
}

/** The parts of the form that hold a lesson's words. They are kept when it is made from another run. */
export class WordsForm {
  readonly #words = { title: line(200, true), question: line(4000, true), text: prose(2), task: prose(2, true), answer: prose(2) };
  readonly #names = [line(16), line(16)] as const;
  readonly #guess = { question: line(200), choices: prose(3), correct: choice({}) };

  readonly opening = el(
    "div",
    { class: "stack" },
    field("Title", this.#words.title, "It also names the files."),
    field("Question", this.#words.question, "Shown above the scene."),
    field("Background (optional)", this.#words.text, "What students need to know first."),
    field("Task", this.#words.task, "What to try, in a sentence."),
    el(
      "div",
      { class: "fields" },
      field("Blue twin’s name", this.#names[0], "Kept through the lesson."),
      field("Orange twin’s name", this.#names[1], "Kept through the lesson."),
    ),
  );

  readonly closing = el(
    "div",
    { class: "stack" },
    field("Ask for a guess (optional)", this.#guess.question, "A question to answer before trying."),
    el(
      "div",
      { class: "fields" },
      field("Choices", this.#guess.choices, "Two to four, one on each line."),
      field("Right choice", this.#guess.correct, "Told once the goal is reached."),
    ),
    field("Explanation (optional)", this.#words.answer, "Shown once the goal is reached."),
  );

  constructor() {
    const { question, choices, correct } = this.#guess;
    this.closing.addEventListener("input", ({ target }) => {
      const [labels, chosen] = [this.#choices(), Math.max(correct.selectedIndex, 0)];
      const asked = question.value.trim() !== "";
      question.required = labels.length > 0;
      choices.setCustomValidity(asked && (labels.length < 2 || labels.length > 4) ? "Give two to four choices." : "");
      if (target !== choices) return;
      correct.replaceChildren(...labels.map((label, index) => el("option", { selected: index === chosen }, label)));
    });
  }

  /** The names that stand in for those left empty. */
  suggestNames(names: string[]): void {
    this.#names.forEach((input, twin) => (input.placeholder = names[twin] ?? ""));
  }

  names(): string[] {
    return this.#names.map(({ value, placeholder }) => value.trim() || placeholder);
  }

  /** These keys of a lesson file. */
  keys(): Record<"id" | "title" | "question" | "text" | "task" | "answer", string> & { prediction?: Prediction } {
    const { title, question, text, task, answer } = this.#words;
    const plain = title.value.normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "");
    const guess = { question: this.#guess.question.value, choices: this.#choices(), correct: this.#guess.correct.selectedIndex };
    return {
      id: (plain.match(/[a-z0-9]+/g) ?? ["lesson"]).join("-").slice(0, 40),
      title: title.value,
      question: question.value,
      text: text.value,
      task: task.value,
      answer: answer.value,
      ...(guess.question.trim() && { prediction: guess }),
    };
  }

  #choices(): string[] {
    return this.#guess.choices.value.split("\n").flatMap((label) => label.trim() || []);
  }
}
