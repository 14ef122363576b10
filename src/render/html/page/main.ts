import type { Overview } from "../../../model/overview.js";
import "./style/base.css";

const overview = JSON.parse(document.getElementById("overview")!.textContent) as Overview;
for (const { severity, location, summary } of overview.findings) {
  document.body.appendChild(document.createElement("p")).append(`${severity} ${location.file} ${summary}`);
}
