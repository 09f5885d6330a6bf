import { describeReference } from "../support/reference.js";

describeReference("collected");
