// Makes a photo smaller before it is sent: every station's sync carries it.
"use strict";

(() => {
  const LONGEST_SIDE = 1600;
  const picker = document.querySelector("[data-photo]");
  const field = document.querySelector("[name=photo]");
  const preview = document.querySelector("[data-preview]");

  function show() {
    preview.hidden = !field.value;
    if (field.value) preview.src = `data:image/jpeg;base64,${field.value}`;
  }

  picker.addEventListener("change", async () => {
    if (!picker.files.length) return;
    try {
      const image = await createImageBitmap(picker.files[0]);
      const scale = Math.min(1, LONGEST_SIDE / Math.max(image.width, image.height));
      const canvas = Object.assign(document.createElement("canvas"), { width: Math.ceil(image.width * scale), height: Math.ceil(image.height * scale) });
      const pen = Object.assign(canvas.getContext("2d"), { fillStyle: "#fff" });
      pen.fillRect(0, 0, canvas.width, canvas.height); // a JPEG would make clear pixels black
      pen.drawImage(image, 0, 0, canvas.width, canvas.height);
      field.value = canvas.toDataURL("image/jpeg", 0.8).split(",")[1];
    } catch {
      kit.toast(kit.t("That file is no picture that this browser can read: take the photo again."), "fail");
    }
    picker.value = "";
    show();
  });
  document.addEventListener("page:refilled", show);
})();
