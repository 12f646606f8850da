#!/usr/bin/env node
import { BUNDLED_COMMANDS, runBundle } from "./bundle.js";

if (!BUNDLED_COMMANDS.includes(process.argv[2]) || !runBundle()) await import("./program.js");
