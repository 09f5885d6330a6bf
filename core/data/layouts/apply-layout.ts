export { withPointColumns as withLayout } from "../tables/point-cells.ts";
