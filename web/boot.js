// Loads and starts the Go programs, in the page, the plot's frame and the workers. make dist puts the toolchain's
// wasm_exec.js before this text, and the constant `programs`: the size in bytes of each program, by name.
(() => {
  "use strict";
  const inWorker = typeof document === "undefined";
  const base = new URL(".", inWorker ? location.href : document.currentScript.src).href;
  const stallTime = 20_000;
  const offlineDelay = 4_000; // the first example's downloads go first
  // A module with one SIMD instruction.
  const simdProbe = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 10, 1, 8, 0, 65, 0, 253, 15, 253, 98, 11);
  const compiled = new Map();

  globalThis.tauscope = { base, compile, spawn };
  globalThis.goappGetenv = () => "";

  class Refusal extends Error {}

  // download compiles a program as it arrives. It gives up on a connection that has gone quiet.
  async function download(name, progress) {
    const controller = new AbortController();
    let timer, loaded = 0;
    const alive = () => {
      clearTimeout(timer);
      timer = setTimeout(() => controller.abort(), stallTime);
    };
    try {
      alive();
      const response = await fetch(`${base}${name}.wasm.gz`, { signal: controller.signal });
      if (response.status === 404) throw new Refusal("this version of Tauscope is no longer on the server; reload the page for the new one");
      if (!response.ok) throw new Refusal(`the server answered with status ${response.status}; sign in if it asks you to, and reload the page`);
      const [peek, body] = response.body.pipeThrough(new TransformStream({
        transform(piece, stream) {
          alive();
          progress?.(Math.min(1, (loaded += piece.length) / programs[name]));
          stream.enqueue(piece);
        },
        flush: () => clearTimeout(timer),
      })).tee();
      const reader = peek.getReader();
      const firstByte = (await reader.read()).value[0];
      reader.cancel().catch(() => {});
      // gzip starts with 0x1f. Some hosts unpack it on the way, and wasm starts with 0.
      if (firstByte !== 0x1f && firstByte !== 0) throw new Refusal("the network sent a web page in place of the program; sign in to the network, and reload the page");
      const wasm = firstByte ? body.pipeThrough(new DecompressionStream("gzip")) : body;
      return await WebAssembly.compileStreaming(new Response(wasm, { headers: { "Content-Type": "application/wasm" } }));
    } catch (error) {
      if (error instanceof Refusal) throw error;
      throw new Error("the download broke off or was damaged; check the connection, and reload the page", { cause: error });
    } finally {
      clearTimeout(timer);
    }
  }

  // fastest prefers a program's SIMD twin, where there is one and this browser can run it.
  async function fastest(name, progress) {
    const twin = `${name}-simd`;
    if (!(twin in programs && WebAssembly.validate(simdProbe))) return download(name, progress);
    try {
      const module = await download(twin, progress);
      tauscope.simd = true;
      return module;
    } catch (error) {
      if (error.cause instanceof WebAssembly.CompileError) return download(name, progress);
      throw error;
    }
  }

  // compile returns a program's module. It is compiled once, but a failure is not remembered.
  function compile(name, progress) {
    if (!compiled.has(name)) {
      compiled.set(name, fastest(name, progress));
      compiled.get(name).catch(() => compiled.delete(name));
    }
    return compiled.get(name);
  }

  // run starts a module. No program is meant to end, so it always fails, with the program's last words.
  async function run(module, ...args) {
    const go = new Go();
    const write = fs.writeSync;
    let lastWords;
    fs.writeSync = (descriptor, bytes) => {
      if (descriptor === 2) lastWords = ((lastWords ?? "") + new TextDecoder().decode(bytes)).slice(0, 200);
      return write(descriptor, bytes);
    };
    const instance = await WebAssembly.instantiate(module, go.importObject);
    tauscope.memory = instance.exports.mem;
    go.argv.push(...args);
    await go.run(instance);
    throw new Error(lastWords?.split("\n")[0] ?? "the program ended");
  }

  // spawn starts a worker, which hands its messages to hear. Its promise `death` fails when it ends. A worker that the
  // browser ends says nothing, but it lets go of its lock.
  function spawn(module, role, hear) {
    const worker = new Worker(`${base}boot.js`, { name: role });
    const lock = `tauscope worker ${Math.random()}`;
    worker.death = new Promise((_, fail) => {
      worker.onerror = (event) => fail(new Error(event.message ?? "its script could not be loaded; check the connection, and reload the page"));
      worker.onmessageerror = () => fail(new Error("out of memory"));
      worker.onmessage = ({ data }) => {
        if (data.locked) navigator.locks.request(lock, () => setTimeout(fail, 100, new Error("the browser ended it")));
        else if (data.died) fail(new Error(data.died));
        else hear(data);
      };
    });
    worker.postMessage({ module, role, lock });
    return worker;
  }

  // holdLock takes a lock for as long as this page or worker lives, and tells whether it could.
  function holdLock(name) {
    return new Promise((held) => navigator.locks.request(name, { mode: "shared" }, () => new Promise(() => held(true))).catch(() => held(false))).catch(() => false);
  }

  async function bootWorker({ data: { module, role, lock } }) {
    if (await holdLock(lock)) postMessage({ locked: true });
    run(module, role).catch((error) => postMessage({ died: error.message }));
  }

  // Where storage is blocked, merely naming it throws, which Go cannot catch and go-app does each minute.
  function standInForBlocked(storage) {
    try {
      if (window[storage]) return;
    } catch {}
    const refuse = () => { throw new DOMException("storage is blocked", "SecurityError"); };
    Object.defineProperty(window, storage, { value: Object.create({ length: 0, getItem: () => null, removeItem() {}, setItem: refuse }) });
  }

  async function bootPage() {
    const status = document.getElementById("boot-status");
    try {
      if (location.protocol === "file:") throw new Error('browsers do not run it from a file; start "tauscope serve", or any web server in this folder, and open the address that it prints');
      if (typeof WebAssembly !== "object") throw new Error("it needs WebAssembly, which this browser lacks or has switched off; allow it for this site, or use a current Chrome, Edge or Firefox");
      if (typeof DecompressionStream !== "function") throw new Error("this browser is too old; use a current one");
      const bar = Object.assign(document.createElement("progress"), { ariaLabel: "Loading" });
      status.replaceChildren("Loading… ", bar);
      ["localStorage", "sessionStorage"].forEach(standInForBlocked);
      holdLock(base); // tells the service worker that this release is in use
      const module = await compile("ui", (share) => { bar.value = share; });
      compile("worker").then(() => new Promise((wake) => setTimeout(wake, offlineDelay))).then(keepOffline).catch(() => {});
      await run(module);
    } catch (error) {
      const alert = Object.assign(document.createElement("p"), { id: "boot-error", className: "notice error" });
      alert.setAttribute("role", "alert");
      if (status.isConnected) {
        alert.textContent = `Tauscope could not start: ${error.message}.`;
        status.replaceWith(alert);
      } else {
        alert.textContent = `Tauscope has stopped (${error.message}). Reload the page to get your analyses back.`;
        document.body.prepend(alert);
        alert.scrollIntoView();
      }
    }
  }

  // keepOffline has the service worker store this release. Where it cannot, as over plain http, the page needs the network.
  async function keepOffline() {
    const unused = tauscope.simd ? "worker" : "worker-simd";
    await navigator.serviceWorker.register(`${base}../sw.js?unused=${unused}`);
  }

  if (inWorker) addEventListener("message", bootWorker, { once: true });
  else if (document.currentScript.dataset.program === "ui") bootPage();
  else compile(document.currentScript.dataset.program).then(run).catch(() => dispatchEvent(new Event("tauscope-failed")));
})();
