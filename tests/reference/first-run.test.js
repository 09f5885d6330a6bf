import { describeReference } from "../support/reference.js";

describeReference("first-run");
