"use strict";
// The zoom under each picture. Positions are GL's, counted from the bottom left.
const COLUMNS = 25, ROWS = 13, CELL = 14;

function readPixel(image, x, top) {
  const context = new OffscreenCanvas(1, 1).getContext("2d");
  context.drawImage(image, -x, -top);
  return [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
}

function describe(figure, x, top) {
  const values = figure.querySelector(".values");
  if (values)
    return (readPixel(values, x, top).reduce((sum, byte) => sum * 256 + byte) / 0xffffff).toFixed(8);
  return `RGB ${readPixel(figure.querySelector(".picture"), x, top).join(", ")}`;
}

function drawZoom(figure, x, top) {
  const canvas = figure.querySelector("canvas"), image = figure.querySelector(".picture");
  canvas.width = COLUMNS * CELL;
  canvas.height = ROWS * CELL;
  const context = canvas.getContext("2d"), column = COLUMNS >> 1, row = ROWS >> 1;
  context.imageSmoothingEnabled = false;
  context.drawImage(image, x - column, top - row, COLUMNS, ROWS, 0, 0, canvas.width, canvas.height);
  context.fillStyle = "#80808040";
  for (let i = 0; i < COLUMNS; i++) context.fillRect(i * CELL, 0, 1, canvas.height);
  for (let i = 0; i < ROWS; i++) context.fillRect(0, i * CELL, canvas.width, 1);
  context.strokeStyle = "#fff";
  context.strokeRect(column * CELL + 0.5, row * CELL + 0.5, CELL, CELL);
}

function connect(section) {
  const figures = [...section.querySelectorAll("figure")], row = section.querySelector("div");
  const { naturalWidth: width, naturalHeight: height } = section.querySelector(".picture");
  let x, y;

  function moveTo(newX, newY) {
    x = Math.min(Math.max(newX, 0), width - 1);
    y = Math.min(Math.max(newY, 0), height - 1);
    for (const figure of figures) {
      drawZoom(figure, x, height - 1 - y);
      figure.querySelector("output").textContent =
        figure === figures.at(-1) ? `pixel (${x}, ${y})` : describe(figure, x, height - 1 - y);
    }
  }

  function point(event) {
    const target = event.target, inZoom = target.matches("canvas");
    if (!event.buttons || !(inZoom ? event.type === "pointerdown" : target.matches(".picture"))) return;
    const across = event.offsetX / target.clientWidth, down = event.offsetY / target.clientHeight;
    if (inZoom) moveTo(x + Math.floor(across * COLUMNS) - (COLUMNS >> 1), y - Math.floor(down * ROWS) + (ROWS >> 1));
    else moveTo(Math.floor(across * width), height - 1 - Math.floor(down * height));
  }

  row.tabIndex = 0;
  row.onpointerdown = row.onpointermove = point;
  row.ondragstart = () => false;
  row.onkeydown = (event) => {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    if (!step) return;
    event.preventDefault();
    moveTo(x + step[0], y + step[1]);
  };
  moveTo(Number(section.dataset.x), Number(section.dataset.y));
}

addEventListener("load", () => document.querySelectorAll("section").forEach(connect));
