// Outside the paper itself: send what an earlier visit left in the queue, or show what came too late.
import { Queue } from "./queue.js";

for (const holder of document.querySelectorAll("[data-paper-key]")) {
  const queue = new Queue(holder.dataset);
  const list = holder.querySelector("[data-unsent]");
  if (list) showUnsent(queue, holder, list);
  else sendAll(queue);
}

async function sendAll(queue) {
  while (queue.waiting.size && (await queue.send()).data);
}

// An answer queued before an upgrade has only its field, which begins with the task's number.
function inWords({ words, field, text }) {
  return words ?? `${parseInt(field)}. ${text}`;
}

async function showUnsent(queue, holder, list) {
  const saved = JSON.parse(holder.dataset.stamps);
  const inOrder = [...queue.waiting.values()].sort((a, b) => parseInt(a.field) - parseInt(b.field) || a.stamp - b.stamp);
  for (const answer of inOrder) {
    // It did arrive, and only the acknowledgement was lost.
    if (saved[answer.field] >= answer.stamp) queue.drop(answer);
    else list.append(Object.assign(document.createElement("li"), { textContent: inWords(answer) }));
  }
  holder.hidden = !queue.waiting.size;
  if (holder.hidden || !(await queue.sendLate())) return;
  holder.querySelector("[data-waiting]").hidden = true;
  holder.querySelector("[data-kept]").hidden = false;
}
