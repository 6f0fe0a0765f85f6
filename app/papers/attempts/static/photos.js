// Shrinks a chosen photo before it is sent, and shows a sent one once the worker has read it.

const QUALITY = 0.85;
const SMALL_ENOUGH_BYTES = 300000;
const POLL_MS = 2000;

const input = document.querySelector("[data-photo]");
let shrinking = null;

async function shrunk(file) {
  const bitmap = await createImageBitmap(file); // It comes upright.
  const scale = Math.min(1, input.dataset.longerSide / Math.max(bitmap.width, bitmap.height));
  const size = { width: Math.ceil(bitmap.width * scale), height: Math.ceil(bitmap.height * scale) };
  const canvas = Object.assign(document.createElement("canvas"), size);
  const pen = Object.assign(canvas.getContext("2d"), { fillStyle: "white", imageSmoothingQuality: "high" });
  pen.fillRect(0, 0, size.width, size.height);
  pen.drawImage(bitmap, 0, 0, size.width, size.height);
  bitmap.close();
  // A browser that guards against fingerprinting gives back noise in place of what was drawn.
  if (!readsBack()) throw new Error("the canvas cannot be read");
  const blob = await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", QUALITY));
  if (!blob) throw new Error("no picture came of it");
  return new File([blob], "photo.jpg", { type: "image/jpeg" });
}

function readsBack() {
  const pen = Object.assign(document.createElement("canvas").getContext("2d"), { fillStyle: "rgb(40, 120, 200)" });
  pen.fillRect(0, 0, 1, 1);
  const [red, green, blue] = pen.getImageData(0, 0, 1, 1).data;
  return Math.hypot(red - 40, green - 120, blue - 200) < 10;
}

async function shrinkChosen() {
  const [file] = input.files;
  if (!file || file.size < SMALL_ENOUGH_BYTES) return;
  try {
    const files = new DataTransfer();
    files.items.add(await shrunk(file));
    if (input.files[0] === file && files.files[0].size < file.size) input.files = files.files;
  } catch {
    // The file goes as it is, and the server shrinks it or says what is wrong with it.
  }
}

function holdBack(event) {
  if (shrinking) {
    event.preventDefault();
    shrinking.then(() => setTimeout(() => input.form.requestSubmit(event.submitter)));
  } else if (input.files[0]?.size > input.dataset.maxBytes) {
    event.preventDefault();
    document.querySelector("[data-too-large]").hidden = false;
  }
}

input?.addEventListener("change", () => {
  document.querySelector("[data-too-large]").hidden = true;
  const own = (shrinking = shrinkChosen().finally(() => shrinking === own && (shrinking = null)));
});
input?.form.addEventListener("submit", holdBack);

// Only the album is replaced, so a photo that is being chosen meanwhile stays chosen.
async function watchAlbum() {
  if (!document.querySelector("[data-developing]")) return;
  await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  const album = document.querySelector(".album");
  if (!album) return;
  const response = await fetch(album.dataset.url, { redirect: "error" }).catch(() => null);
  if (response?.ok) album.outerHTML = await response.text();
  if (!response || response.ok || response.status >= 500) watchAlbum();
}
watchAlbum();
