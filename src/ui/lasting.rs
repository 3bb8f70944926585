//! State that outlasts its component, such as a search's result while another view is shown.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

thread_local! {
    static ALL: RefCell<Vec<Rc<dyn Any>>> = RefCell::default();
}

/// The page's one value of this type.
pub fn lasting<T: Default + 'static>() -> Rc<RefCell<T>> {
    ALL.with_borrow_mut(|all| {
        if let Some(found) = all.iter().find_map(|value| value.clone().downcast().ok()) {
            return found;
        }
        let new = Rc::<RefCell<T>>::default();
        all.push(new.clone());
        new
    })
}
