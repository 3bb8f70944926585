//! Thin wrappers round the browser, and round `www/boot.js` and `www/homework.js`.

use crate::display::markup::joined;
use gloo_events::{EventListener, EventListenerOptions};
use gloo_timers::callback::Timeout;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, Document, Element, HtmlAnchorElement, Url, Window, Worker};
use yew::prelude::*;

/// In pixels: an upright phone's window is narrower than this.
const PHONE_WIDTH: f64 = 900.0;
/// In pixels: an upright phone's window is at least this high.
const PHONE_HEIGHT: f64 = 560.0;
/// A download's object URL stays valid for this many milliseconds.
const DOWNLOAD_TIME: u32 = 60_000;

#[wasm_bindgen]
extern "C" {
    /// Starts a worker that runs this late module, or the page's own module if none is named.
    #[wasm_bindgen(js_namespace = probelab, js_name = startWorker, catch)]
    pub fn start_worker(late_module: Option<&str>) -> Result<Worker, JsValue>;
    /// Whether this late module is still on its way. Asking starts the download.
    #[wasm_bindgen(js_namespace = probelab, js_name = awaits)]
    pub fn awaits(late_module: &str) -> bool;
    /// Unpacks a file that is not plain text. Resolves to the reader's answer, encoded with
    /// postcard.
    #[wasm_bindgen(js_namespace = probelab, js_name = decodeFile)]
    pub fn decode_file(bytes: &JsValue, sheet: Option<&str>) -> js_sys::Promise;
    /// Draws an SVG at three times its size. Resolves to a PNG blob.
    #[wasm_bindgen(js_namespace = probelab, js_name = toPng)]
    pub fn to_png(svg: &str) -> js_sys::Promise;
    /// Resolves to the RGBA bytes.
    #[wasm_bindgen(js_namespace = probelab, js_name = toPixels)]
    pub fn to_pixels(svg: &str) -> js_sys::Promise;
    /// Asks the browser not to evict the page's storage. Only the first call asks.
    #[wasm_bindgen(js_namespace = probelab, js_name = askToKeepStorage)]
    pub fn ask_to_keep_storage();
    /// Whether the page is embedded in another.
    #[wasm_bindgen(js_namespace = probelab, js_name = isFramed)]
    pub fn is_framed() -> bool;
    /// Types into the field in focus, so that its own undo knows of it. `erased` characters before
    /// the caret go first.
    #[wasm_bindgen(js_namespace = probelab, js_name = typeText)]
    pub fn type_text(text: &str, erased: usize);
    /// Writes to the clipboard. The promise is rejected if the browser refuses.
    #[wasm_bindgen(js_namespace = probelab, js_name = copy)]
    pub fn copy(text: &str) -> js_sys::Promise;
    /// Enters or leaves the full screen, and ignores a refusal.
    #[wasm_bindgen(js_namespace = probelab, js_name = fullScreen)]
    pub fn full_screen(is_on: bool);
    /// Logs the message, and tells the user that the page has stopped.
    #[wasm_bindgen(js_namespace = probelab, js_name = panicked)]
    pub fn report_panic(message: &str);
    /// Resolves to the dropped files, and to those in dropped folders.
    #[wasm_bindgen(js_namespace = probelabHomework, js_name = droppedFiles)]
    pub fn dropped_files(data: &web_sys::DataTransfer) -> js_sys::Promise;
    /// Resolves to the name and the bytes of each of probelab's own files, with the page first.
    #[wasm_bindgen(js_namespace = probelabHomework, js_name = siteFiles)]
    pub fn site_files() -> js_sys::Promise;
    #[wasm_bindgen(js_namespace = probelabHomework, js_name = callLms)]
    fn call_lms_with(method: &str, words: js_sys::Array) -> Option<String>;
}

/// Calls a method of SCORM 1.2. `None` if no learning management system is around the page.
pub fn call_lms(method: &str, words: &[&str]) -> Option<String> {
    call_lms_with(method, words.iter().map(|&word| JsValue::from(word)).collect())
}

/// The page's window. It throws in a worker, which has none.
pub fn window() -> Window {
    web_sys::window().expect_throw("the page has a window")
}

/// The page's document. It throws in a worker, which has none.
pub fn document() -> Document {
    window().document().expect_throw("the page has a document")
}

/// Sends an event of the page's own to the window's listeners.
pub fn announce(name: &str) {
    if let Ok(event) = Event::new(name) {
        _ = window().dispatch_event(&event);
    }
}

/// The storage that all tabs share, unless the browser blocks it.
pub fn local_storage() -> Option<web_sys::Storage> {
    window().local_storage().ok()?
}

/// The storage of this tab, unless the browser blocks it.
pub fn session_storage() -> Option<web_sys::Storage> {
    window().session_storage().ok()?
}

/// Whether the window is a phone's, held upright. The style sheets ask the same.
#[hook]
pub fn use_is_phone() -> bool {
    let measure = || {
        let size = |side: Result<JsValue, JsValue>| {
            side.ok().and_then(|side| side.as_f64()).unwrap_or(0.0)
        };
        size(window().inner_width()) < PHONE_WIDTH && size(window().inner_height()) >= PHONE_HEIGHT
    };
    let is_phone = use_state_eq(measure);
    let setter = is_phone.setter();
    use_window_event("resize", Callback::from(move |_| setter.set(measure())));
    *is_phone
}

/// Moves the focus without scrolling.
pub fn focus_in_place(element: &web_sys::HtmlElement) {
    let options = web_sys::FocusOptions::new();
    options.set_prevent_scroll(true);
    _ = element.focus_with_options(&options);
}

/// How many cores to plan for: the browser's count, kept between 2 and 8.
pub fn cores() -> usize {
    (window().navigator().hardware_concurrency() as usize).clamp(2, 8)
}

/// A random seed below 10,000.
pub fn fresh_seed() -> u64 {
    // Small seeds are easy to say aloud and to type.
    (js_sys::Math::random() * 10_000.0) as u64
}

/// The page's address without its fragment.
pub fn address() -> String {
    window().location().href().unwrap_or_default().split('#').next().unwrap_or_default().into()
}

/// Has the browser save a blob under this file name. Returns `None` if that could not be started.
pub fn download_blob(name: &str, blob: &Blob) -> Option<()> {
    let anchor: HtmlAnchorElement = document().create_element("a").ok()?.unchecked_into();
    let url = Url::create_object_url_with_blob(blob).ok()?;
    anchor.set_href(&url);
    anchor.set_download(name);
    anchor.click();
    Timeout::new(DOWNLOAD_TIME, move || _ = Url::revoke_object_url(&url)).forget();
    Some(())
}

/// Has the browser save these bytes under this file name. A failure is silent.
pub fn download_bytes(name: &str, bytes: &[u8]) {
    let options = BlobPropertyBag::new();
    options.set_type("application/octet-stream");
    let parts = js_sys::Array::of1(&js_sys::Uint8Array::from(bytes));
    if let Ok(blob) = Blob::new_with_u8_array_sequence_and_options(&parts, &options) {
        download_blob(name, &blob);
    }
}

/// Has the browser save this text as UTF-8.
pub fn download(name: &str, text: &str) {
    download_bytes(name, text.as_bytes());
}

/// A title as a safe file name.
pub fn file_name(title: &str, ending: &str) -> String {
    let words = title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(8);
    let stem: String = joined(words, "-").to_ascii_lowercase().chars().take(60).collect();
    format!("{}.{ending}", if stem.is_empty() { "graph" } else { &stem })
}

/// The text of the input, select or textarea that an event came from.
pub fn value_of(event: &Event) -> String {
    event
        .target()
        .and_then(|target| js_sys::Reflect::get(&target, &"value".into()).ok()?.as_string())
        .unwrap_or_default()
}

/// The nearest element round an event's target that matches `selector`.
pub fn within(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

/// Whether keys and pasted text belong to a field or a dialog, and not to the page.
pub fn is_typing(event: &Event) -> bool {
    within(event, "input:not([type=checkbox], .scrub), textarea, dialog").is_some()
}

/// A callback that stays the same from render to render, and passes on to the newest `callback`. A
/// child that is given it need not be drawn again.
#[hook]
pub fn use_steady<In: 'static, Out: 'static>(callback: Callback<In, Out>) -> Callback<In, Out> {
    let newest = use_mut_ref(|| callback.clone());
    *newest.borrow_mut() = callback;
    use_callback((), move |input, ()| {
        let callback = newest.borrow().clone();
        callback.emit(input)
    })
}

/// Listens on the window for as long as the component lives, always with the newest `callback`.
#[hook]
pub fn use_window_event(name: &'static str, callback: Callback<Event>) {
    let callback = use_steady(callback);
    use_effect_with((), move |()| {
        let listener = EventListener::new_with_options(
            &window(),
            name,
            EventListenerOptions::enable_prevent_default(),
            move |event| callback.emit(event.clone()),
        );
        || drop(listener)
    });
}

/// Offers each plain key press outside a field to `handler`, which says whether it used the key.
#[hook]
pub fn use_keys(handler: Callback<String, bool>) {
    const PRESSED_BY_SPACE: &str = "button, a, select, input:not(.scrub), [role=button]";
    let on_key = move |event: Event| {
        let Some(press) = event.dyn_ref::<KeyboardEvent>() else { return };
        let key = press.key();
        let is_for_control = match key.as_str() {
            " " => within(&event, PRESSED_BY_SPACE).is_some() || is_typing(&event),
            // A clicker must keep working after a slider or a field has been touched.
            "PageUp" | "PageDown" => within(&event, "textarea, dialog").is_some(),
            _ => is_typing(&event),
        };
        let is_plain =
            !(press.ctrl_key() || press.meta_key() || press.alt_key() || event.default_prevented());
        if is_plain && !is_for_control && handler.emit(key) {
            event.prevent_default();
        }
    };
    use_window_event("keydown", on_key.into());
}

/// How many steps a key moves. Clickers send Page Up and Page Down.
pub fn steps_for_key(key: &str) -> Option<isize> {
    match key {
        "ArrowRight" | "PageDown" => Some(1),
        "ArrowLeft" | "PageUp" => Some(-1),
        "Home" => Some(isize::MIN),
        "End" => Some(isize::MAX),
        _ => None,
    }
}
