// A board drawn by the person's own scenes, for the editor. It has no link to the box.

import { byId } from "/dom.js";

const { scene, colours, text_size } = frameElement.preview;
const { default: Scene } = await import(`/scenes/${scene.kind}.js`);
Object.assign(document.body.dataset, { colours, textSize: text_size });
document.body.inert = true;
new Scene(byId("scene"), () => {}).show(scene, true);
