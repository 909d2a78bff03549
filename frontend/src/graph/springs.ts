import cytoscape, { type Core, type LayoutOptions } from "cytoscape";
import fcose from "cytoscape-fcose";

cytoscape.use(fcose);

/** Lays the states out by simulating springs. Unless it starts afresh, it only nudges those that have a place. */
export function layOutWithSprings(cy: Core, afresh: boolean): void {
  const pinned = cy.nodes(".pinned").map((node) => ({ nodeId: node.id(), position: { ...node.position() } }));
  const density = cy.edges().length / cy.nodes().length;
  const options = {
    name: "fcose",
    quality: afresh ? "default" : "proof",
    randomize: afresh,
    animate: false,
    fit: false,
    idealEdgeLength: Math.min(60 + 5 * density ** 2, 320),
    nodeRepulsion: 12_000,
    numIter: cy.nodes().length > 200 ? 300 : 1500,
    fixedNodeConstraint: pinned.length > 0 ? pinned : undefined,
  };
  cy.edges().removeClass("routed");
  repeatably(() => cy.layout(options as LayoutOptions).run());
}

/** The layout draws on Math.random and takes no seed, yet a model should look the same each time. */
function repeatably(run: () => void): void {
  const random = Math.random;
  let seed = 1;
  Math.random = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  };
  try {
    run();
  } finally {
    Math.random = random;
  }
}
