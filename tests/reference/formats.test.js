import { describeReference } from "../support/reference.js";

describeReference("formats");
describeReference("files");
describeReference("containers");
