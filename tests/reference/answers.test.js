import { describeReference } from "../support/reference.js";

describeReference("answers");
