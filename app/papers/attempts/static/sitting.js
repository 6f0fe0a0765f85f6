// The scripts of an open paper. They are sent as one file. Saving comes first, so no fault in the others can stop it.
import "./paper.js";
import "./typing.js";
import "./menu.js";
import "./formulas.js";
