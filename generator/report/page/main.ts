// The report's page. esbuild bundles this file and all that it imports into one script.
import { mountFacts } from './facts.js';
import { mountDerivation } from './maths/index.js';
import { mountJoints } from './panels/joints.js';
import { mountParameters } from './panels/parameters.js';
import { mountStatus } from './panels/status.js';
import { mountTarget } from './panels/target.js';
import { mountTask } from './panels/task.js';
import { mountPlayback } from './playback.js';
import { Session } from './session.js';
import { mountView } from './view/index.js';
import { mountWorkspace } from './workspace/index.js';

const session = new Session();
mountFacts();
for (const mount of [
  mountStatus,
  mountTarget,
  mountTask,
  mountParameters,
  mountJoints,
  mountWorkspace,
  mountPlayback,
  mountView,
])
  mount(session);
// Typesetting takes longest and is below the fold, so the robot is shown first.
setTimeout(() => mountDerivation(session), 50);
