mod drafts;
mod example;
mod model;
mod patches;
mod writing;
