// The command line, with the probe among its analyses.
import "../workers/probe-analysis.js";
import "../../main.ts";
