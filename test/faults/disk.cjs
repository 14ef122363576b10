// Preloaded into heal. It watches every change to the disk under FAULT_UNDER, and makes them fail:
// with FAULT=SIGKILL the process dies in change number FAULT_AT, and with an error code all from that one on fail.
const fs = process.getBuiltinModule("node:fs");

const { FAULT, FAULT_AT = "0", FAULT_UNDER } = process.env;
const { mkdirSync, openSync, renameSync, rmSync, unlinkSync, writeFileSync } = fs;
const opened = new Map();
let changes = 0;

function change(path, halfDone = () => undefined) {
  if (!String(path).startsWith(FAULT_UNDER) || changes++ < Number(FAULT_AT)) return;
  halfDone();
  if (FAULT === "SIGKILL") process.kill(process.pid, FAULT);
  throw Object.assign(new Error(`${FAULT}: injected, write '${path}'`), { code: FAULT });
}

const refuse = (path) => FAULT === "EROFS" && change(path);

fs.openSync = (path, flags = "r", mode) => {
  if (flags !== "r") refuse(path);
  const file = openSync(path, flags, mode);
  opened.set(file, path);
  return file;
};

fs.writeFileSync = (target, data, options) => {
  const path = opened.get(target) ?? target;
  // A file's later parts are no new moment.
  opened.delete(target);
  refuse(path);
  change(path, () => writeFileSync(target, data.slice(0, data.length >> 1), options));
  return writeFileSync(target, data, options);
};

fs.mkdirSync = (path, options) => (fs.existsSync(path) || refuse(path), mkdirSync(path, options));
fs.unlinkSync = (path) => (refuse(path), unlinkSync(path));
fs.renameSync = (from, to) => (refuse(to), renameSync(from, to));
fs.rmSync = (path, options) => (FAULT !== "ENOSPC" && fs.existsSync(path) && change(path), rmSync(path, options));
