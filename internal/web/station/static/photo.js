// Keeps the photos that are chosen for a note until Save, and makes each smaller: every station's sync carries it.
// An entry holds one photo. The note's text goes with the first, and Save is pressed again for each of the others.
"use strict";

(() => {
  const LONGEST_SIDE = 1600;
  const RETRY_MS = 50;
  const picker = document.querySelector("[data-photo]");
  const field = document.querySelector("[name=photo]");
  const preview = document.querySelector("[data-preview]");
  const save = document.querySelector("[data-do=note]");
  const photos = []; // Each is a JPEG in base64.
  let reading = Promise.resolve();
  let unread = 0;
  let saveWanted = false;
  let offered = false; // The first photo is in the field, and the page has yet to take it.

  function show() {
    preview.replaceChildren(...photos.map(chosen));
    preview.hidden = !photos.length;
    document.querySelector("[data-reading]").hidden = !unread;
  }

  function chosen(photo, index) {
    const item = document.querySelector("[data-chosen]").content.cloneNode(true);
    item.querySelector("img").src = `data:image/jpeg;base64,${photo}`;
    item.querySelector("button").addEventListener("click", () => {
      photos.splice(index, 1);
      saveWanted = false;
      show();
    });
    return item;
  }

  const letters = (bytes, from, to) => String.fromCharCode(...bytes.subarray(from, to));

  // A JPEG ends with FF D9, somewhere after its headers. They may hold a thumbnail with an end of its own.
  function isWholeJPEG(bytes) {
    const START_OF_SCAN = 0xda;
    let at = 2;
    while (bytes[at] === 0xff && bytes[at + 1] !== START_OF_SCAN) {
      at += bytes[at + 1] === 0xff ? 1 : 2 + bytes[at + 2] * 256 + bytes[at + 3];
    }
    while ((at = bytes.indexOf(0xff, at) + 1) > 0) {
      if (bytes[at] === 0xd9) return true;
    }
    return false;
  }

  // A PNG is a run of chunks, each with its length, of which the last is IEND.
  function isWholePNG(bytes) {
    const view = new DataView(bytes.buffer);
    for (let at = 8; at + 12 <= bytes.length; at += 12 + view.getUint32(at)) {
      if (letters(bytes, at + 4, at + 8) === "IEND") return true;
    }
    return false;
  }

  // A browser may draw what there is of a cut-off file, and fill the rest with grey.
  function isCutOff(bytes) {
    if (bytes[0] === 0xff && bytes[1] === 0xd8) return !isWholeJPEG(bytes);
    return letters(bytes, 1, 4) === "PNG" && !isWholePNG(bytes);
  }

  function whyUnreadable(bytes) {
    if (/^ftyp(hei|hev|mif1|msf1)/.test(letters(bytes, 4, 12))) {
      return kit.t("This browser cannot read HEIC photos. Set the camera to JPEG (Most Compatible) and take it again, or choose a screenshot of the photo.");
    }
    return kit.t("That file is no picture that this browser can read. Choose a JPEG or PNG, or a screenshot of it.");
  }

  function smaller(image) {
    const scale = Math.min(1, LONGEST_SIDE / Math.max(image.width, image.height));
    const canvas = document.createElement("canvas");
    canvas.width = Math.ceil(image.width * scale);
    canvas.height = Math.ceil(image.height * scale);
    const pen = canvas.getContext("2d");
    pen.fillStyle = "#fff"; // A JPEG would make clear pixels black.
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.drawImage(image, 0, 0, canvas.width, canvas.height);
    return canvas.toDataURL("image/jpeg", 0.8).split(",")[1];
  }

  // read adds a file to the photos, and resolves to the reason if it cannot.
  async function read(file) {
    let bytes = new Uint8Array();
    try {
      bytes = new Uint8Array(await file.arrayBuffer());
      if (isCutOff(bytes)) return kit.t("That photo is cut off. Copy it again, or take it again.");
      photos.push(smaller(await createImageBitmap(file)));
      return "";
    } catch {
      return whyUnreadable(bytes);
    }
  }

  function saveIfWanted() {
    if (!saveWanted || unread) return;
    // The page ignores a press that comes too soon after the last.
    if (document.querySelector("main").matches(".resting, .busy")) setTimeout(saveIfWanted, RETRY_MS);
    else save.click();
  }

  picker.addEventListener("change", () => {
    for (const file of picker.files) {
      unread++;
      reading = reading.then(async () => {
        const problem = await read(file);
        if (problem) {
          kit.toast(problem, "fail");
          saveWanted = false; // The note must not go without a photo that was meant for it.
        }
        unread--;
        show();
        saveIfWanted();
      });
    }
    picker.value = "";
    show();
  });

  // This runs before the page's own listener, which sends the fields.
  save.addEventListener("click", (event) => {
    saveWanted = unread > 0;
    if (saveWanted) {
      event.stopPropagation();
      return;
    }
    offered = photos.length > 0;
    field.value = photos[0] ?? "";
  });

  // The page empties the fields when it takes them, and fills them again if they are refused.
  document.addEventListener("page:refilled", () => {
    if (offered && !field.value) {
      offered = false;
      photos.shift();
      saveWanted = photos.length > 0;
      setTimeout(saveIfWanted);
    } else if (!offered && field.value) {
      photos.unshift(field.value);
      field.value = "";
      saveWanted = false;
    }
    show();
  });
})();
